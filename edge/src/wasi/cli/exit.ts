/** `wasi:cli/exit`. An exit ends its request and its instance, as a trap does. */

import type { Interface } from "../../abi/guest.ts";

function exitWith(status: number): never {
  throw new Error(`the component exited with the status ${status}`);
}

export const exit: Interface = () => ({ exit: exitWith, "exit-with-code": exitWith });
