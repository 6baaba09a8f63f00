/** The five `wasi:cli/terminal-*` interfaces, which say that there is no terminal. */

import type { Interface } from "../../abi/guest.ts";
import * as layouts from "../../abi/layouts.ts";

export function terminal(stream: "stdin" | "stdout" | "stderr"): Interface {
  return (guest) => ({
    [`get-terminal-${stream}`]: (out: number) =>
      layouts.optionalResource.store(guest, out, undefined),
  });
}

/** `terminal-input` and `terminal-output` have a resource each, and no functions. */
export const terminalResource: Interface = () => ({});
