/** `mint:workers/store`. */

import type { Layout, Result } from "../abi/canonical.ts";
import { type Env, type Interface, suspending } from "../abi/guest.ts";
import * as layouts from "../abi/layouts.ts";
import { attempt, bindingName, failure, isD1, isKv } from "./bindings.ts";
import type { Bucket } from "./bucket.ts";
import { D1Bucket } from "./d1-bucket.ts";
import { KvBucket } from "./kv-bucket.ts";

function open(env: Env, store: string): Bucket {
  const name = bindingName("STORE", store);
  const binding = env[name];
  if (isKv(binding)) return new KvBucket(binding, store);
  if (isD1(binding)) return new D1Bucket(binding, store);
  throw new Error(
    `the Worker has no KV or D1 binding named ${name}; add one to \`kv_namespaces\` or ` +
      "`d1_databases` in wrangler.toml",
  );
}

export const store: Interface = (guest) => {
  const { memory } = guest;

  /** Every function starts with the store's name and a key or a prefix. `rest` is its others. */
  function keyed<T, Rest extends number[]>(
    layout: Layout<Result<T, string>>,
    call: (bucket: Bucket, key: string, ...rest: Rest) => Promise<T>,
  ) {
    return suspending(
      async (
        name: number,
        nameLength: number,
        key: number,
        keyLength: number,
        ...rest: number[]
      ) => {
        const out = rest.pop() ?? 0;
        const outcome = await attempt(() => {
          const bucket = open(guest.env, memory.readText(name, nameLength));
          return call(bucket, memory.readText(key, keyLength), ...(rest as Rest));
        });
        layout.store(guest, out, outcome);
      },
    );
  }

  return {
    open(name: number, length: number, out: number) {
      let outcome: Result<boolean, string>;
      try {
        outcome = { ok: "swap" in open(guest.env, memory.readText(name, length)) };
      } catch (error) {
        outcome = failure(error);
      }
      layouts.boolOrMessage.store(guest, out, outcome);
    },
    get: keyed(layouts.valueOrMessage, (bucket, key) => bucket.get(key)),
    set: keyed(layouts.unitOrMessage, async (bucket, key, value: number, length: number) => {
      await bucket.set(key, memory.readBytes(value, length));
      return undefined;
    }),
    delete: keyed(layouts.unitOrMessage, async (bucket, key) => {
      await bucket.delete(key);
      return undefined;
    }),
    swap: keyed(
      layouts.boolOrMessage,
      (
        bucket,
        key,
        hasOld: number,
        old: number,
        oldLength: number,
        value: number,
        length: number,
      ) => {
        if (!bucket.swap) throw new Error("Workers KV cannot swap a value atomically");
        const expected = hasOld ? memory.readBytes(old, oldLength) : undefined;
        return bucket.swap(key, expected, memory.readBytes(value, length));
      },
    ),
    keys: keyed(
      layouts.pageOrMessage,
      (bucket, prefix, hasCursor: number, cursor: number, length: number) =>
        bucket.keys(prefix, hasCursor ? memory.readText(cursor, length) : undefined),
    ),
  };
};
