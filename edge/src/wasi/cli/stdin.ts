/** `wasi:cli/stdin`, which is empty. */

import type { Interface } from "../../abi/guest.ts";
import { CLOSED, InputStream } from "../io/streams.ts";

class EmptyStream extends InputStream {
  override get isLasting(): boolean {
    return true;
  }

  isReady(): boolean {
    return true;
  }

  read(): typeof CLOSED {
    return CLOSED;
  }
}

export const stdin: Interface = ({ handles }) => ({
  "get-stdin": () => handles.add(new EmptyStream()),
});
