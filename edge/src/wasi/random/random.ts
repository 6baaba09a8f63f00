/** `wasi:random/random`. */

import type { Guest, Interface } from "../../abi/guest.ts";
import * as layouts from "../../abi/layouts.ts";

/** `getRandomValues` refuses to fill more bytes than this. */
const QUOTA = 65_536;

export function storeRandomBytes(guest: Guest, length: bigint, out: number): void {
  const bytes = new Uint8Array(Number(length));
  for (let at = 0; at < bytes.length; at += QUOTA) {
    crypto.getRandomValues(bytes.subarray(at, at + QUOTA));
  }
  layouts.bytes.store(guest, out, bytes);
}

export function randomU64(): bigint {
  return new DataView(crypto.getRandomValues(new Uint8Array(8)).buffer).getBigUint64(0);
}

export const random: Interface = (guest) => ({
  "get-random-bytes": (length: bigint, out: number) => storeRandomBytes(guest, length, out),
  "get-random-u64": randomU64,
});
