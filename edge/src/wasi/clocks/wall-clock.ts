/** `wasi:clocks/wall-clock`. */

import type { Interface } from "../../abi/guest.ts";
import * as layouts from "../../abi/layouts.ts";

export const wallClock: Interface = (guest) => {
  function store(out: number, milliseconds: number): void {
    const seconds = BigInt(Math.floor(milliseconds / 1000));
    layouts.datetime.store(guest, out, { seconds, nanoseconds: (milliseconds % 1000) * 1e6 });
  }

  return {
    now: (out: number) => store(out, Date.now()),
    resolution: (out: number) => store(out, 1),
  };
};
