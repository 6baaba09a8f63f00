/** `wasi:io/error`. */

import type { Interface } from "../../abi/guest.ts";
import { Resource } from "../../abi/handles.ts";
import * as layouts from "../../abi/layouts.ts";

export class IoError extends Resource {
  readonly message: string;

  constructor(message: string) {
    super();
    this.message = message;
  }
}

export const error: Interface = (guest) => ({
  "[method]error.to-debug-string"(self: number, out: number) {
    layouts.string.store(guest, out, guest.handles.get(self, IoError).message);
  },
});
