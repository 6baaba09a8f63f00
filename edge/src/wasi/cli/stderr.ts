/** `wasi:cli/stderr`. */

import type { Interface } from "../../abi/guest.ts";
import { ConsoleStream } from "./console-stream.ts";

export const stderr: Interface = (guest) => {
  const stream = new ConsoleStream(guest, (line) => console.error(line));
  return { "get-stderr": () => guest.handles.add(stream) };
};
