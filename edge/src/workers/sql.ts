/** `mint:workers/sql`. */

import { OK } from "../abi/canonical.ts";
import { type Interface, suspending } from "../abi/guest.ts";
import * as layouts from "../abi/layouts.ts";
import { attempt, bindingName, isD1 } from "./bindings.ts";
import { runBatch } from "./d1-batch.ts";

function unbound(name: string): { error: string } {
  return {
    error: `the Worker has no D1 binding named ${name}; add one to \`d1_databases\` in wrangler.toml`,
  };
}

export const sql: Interface = (guest) => {
  const nameAt = (address: number, length: number): string =>
    bindingName("DB", guest.memory.readText(address, length));

  return {
    open(address: number, length: number, out: number) {
      const name = nameAt(address, length);
      layouts.unitOrMessage.store(guest, out, isD1(guest.env[name]) ? OK : unbound(name));
    },
    run: suspending(
      async (address: number, length: number, list: number, count: number, out: number) => {
        const name = nameAt(address, length);
        const database = guest.env[name];
        const queries = layouts.queries.read(guest, list, count);
        const tables = isD1(database)
          ? await attempt(() => runBatch(database, queries))
          : unbound(name);
        layouts.tablesOrMessage.store(guest, out, tables);
      },
    ),
  };
};
