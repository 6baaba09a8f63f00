/** `wasi:cli/stdout`. */

import type { Interface } from "../../abi/guest.ts";
import { ConsoleStream } from "./console-stream.ts";

export const stdout: Interface = (guest) => {
  const stream = new ConsoleStream(guest, (line) => console.log(line));
  return { "get-stdout": () => guest.handles.add(stream) };
};
