/** `wasi:random/insecure-seed`, from which std seeds its hash maps. */

import type { Interface } from "../../abi/guest.ts";
import * as layouts from "../../abi/layouts.ts";
import { randomU64 } from "./random.ts";

export const insecureSeed: Interface = (guest) => ({
  "insecure-seed": (out: number) => layouts.seed.store(guest, out, [randomU64(), randomU64()]),
});
