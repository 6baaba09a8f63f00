/** Runs a mint-wasi component as a `fetch` handler. */

import { coreModule } from "./component.ts";
import { createHandler, type Handler, type Options } from "./handler.ts";

export { createHandler, type Handler, type Options };

/**
 * Makes the `fetch` handler of a `.wasm` file, as cargo built it. This is for Deno, Bun and
 * Node.js: a Worker may not compile WebAssembly, and uses `createHandler`.
 */
export async function loadHandler(
  wasm: Uint8Array | ArrayBuffer,
  options: Options = {},
): Promise<Handler> {
  const { module } = await coreModule(new Uint8Array(wasm));
  return createHandler(module, options);
}
