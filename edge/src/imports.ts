/** The interfaces that this package supplies, and how a module's imports are matched to them. */

import type { Guest, Import, Interface, SuspendingImport } from "./abi/guest.ts";
import { Resource } from "./abi/handles.ts";
import { environment } from "./wasi/cli/environment.ts";
import { exit } from "./wasi/cli/exit.ts";
import { stderr } from "./wasi/cli/stderr.ts";
import { stdin } from "./wasi/cli/stdin.ts";
import { stdout } from "./wasi/cli/stdout.ts";
import { terminal, terminalResource } from "./wasi/cli/terminal.ts";
import { monotonicClock } from "./wasi/clocks/monotonic-clock.ts";
import { wallClock } from "./wasi/clocks/wall-clock.ts";
import { outgoingHandler } from "./wasi/http/outgoing-handler.ts";
import { types } from "./wasi/http/types/index.ts";
import { error } from "./wasi/io/error.ts";
import { poll } from "./wasi/io/poll.ts";
import { streams } from "./wasi/io/streams.ts";
import { insecure } from "./wasi/random/insecure.ts";
import { insecureSeed } from "./wasi/random/insecure-seed.ts";
import { random } from "./wasi/random/random.ts";
import { sql } from "./workers/sql.ts";
import { store } from "./workers/store.ts";

const INTERFACES = new Map<string, Interface>([
  ["mint:workers/sql@0.1", sql],
  ["mint:workers/store@0.1", store],
  ["wasi:cli/environment@0.2", environment],
  ["wasi:cli/exit@0.2", exit],
  ["wasi:cli/stderr@0.2", stderr],
  ["wasi:cli/stdin@0.2", stdin],
  ["wasi:cli/stdout@0.2", stdout],
  ["wasi:cli/terminal-input@0.2", terminalResource],
  ["wasi:cli/terminal-output@0.2", terminalResource],
  ["wasi:cli/terminal-stderr@0.2", terminal("stderr")],
  ["wasi:cli/terminal-stdin@0.2", terminal("stdin")],
  ["wasi:cli/terminal-stdout@0.2", terminal("stdout")],
  ["wasi:clocks/monotonic-clock@0.2", monotonicClock],
  ["wasi:clocks/wall-clock@0.2", wallClock],
  ["wasi:http/outgoing-handler@0.2", outgoingHandler],
  ["wasi:http/types@0.2", types],
  ["wasi:io/error@0.2", error],
  ["wasi:io/poll@0.2", poll],
  ["wasi:io/streams@0.2", streams],
  ["wasi:random/insecure-seed@0.2", insecureSeed],
  ["wasi:random/insecure@0.2", insecure],
  ["wasi:random/random@0.2", random],
]);

/** Finds the function for an import, given its module and its name. */
export type Resolver = (module: string, name: string) => Import | SuspendingImport | undefined;

export function resolver(guest: Guest): Resolver {
  // One module may import several patch versions of an interface, and they share their state.
  const made = new Map<Interface, ReturnType<Interface>>();
  const drop = (handle: number): void => guest.handles.take(handle, Resource).drop();
  return (module, name) => {
    const make = INTERFACES.get(module.replace(/\.\d+$/, ""));
    if (!make) return undefined;
    if (name.startsWith("[resource-drop]")) return drop;
    const functions = made.get(make) ?? make(guest);
    made.set(make, functions);
    return Object.hasOwn(functions, name) ? functions[name] : undefined;
  };
}
