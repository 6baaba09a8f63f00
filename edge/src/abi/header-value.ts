/** Header values, which are bytes to WASI and strings to JavaScript. */

import { isWorkerd } from "../runtime.ts";
import { slice, string } from "./canonical.ts";

/** The Fetch standard makes each byte one character. */
const latin1 = slice<string>(
  ({ memory }, at, text) => {
    if (memory.storeAscii(at, text)) return;
    memory.storeBytes(
      at,
      Uint8Array.from(text, (character) => character.charCodeAt(0)),
    );
  },
  ({ memory }, address, length) =>
    memory.readAscii(address, length) ??
    Array.from(memory.readBytes(address, length), (byte) => String.fromCharCode(byte)).join(""),
);

/** workerd departs from the standard, and reads and writes header values as UTF-8. */
export const headerValue = isWorkerd ? string : latin1;
