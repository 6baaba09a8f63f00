/** `wasi:random/insecure`, which gets the secure source too. */

import type { Interface } from "../../abi/guest.ts";
import { randomU64, storeRandomBytes } from "./random.ts";

export const insecure: Interface = (guest) => ({
  "get-insecure-random-bytes": (length: bigint, out: number) =>
    storeRandomBytes(guest, length, out),
  "get-insecure-random-u64": randomU64,
});
