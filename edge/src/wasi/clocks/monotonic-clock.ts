/** `wasi:clocks/monotonic-clock`. */

import type { Interface } from "../../abi/guest.ts";
import { Pollable, Source } from "../io/poll.ts";

/** `setTimeout` fires at once if it is given more milliseconds than this. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** It is never ready before the event loop has turned, so a sleep of zero lets other work run. */
class Timer extends Source {
  #hasFired = false;
  #timeout: ReturnType<typeof setTimeout>;

  /** The deadline is a time of `performance.now()`. */
  constructor(deadline: number) {
    super();
    this.#timeout = this.#start(deadline);
  }

  isReady(): boolean {
    return this.#hasFired;
  }

  override drop(): void {
    clearTimeout(this.#timeout);
  }

  #start(deadline: number): ReturnType<typeof setTimeout> {
    const delay = Math.max(0, Math.ceil(deadline - performance.now()));
    const fire = (): void => {
      // A timeout may have been capped, and Node.js fires up to a millisecond early.
      this.#hasFired = performance.now() >= deadline;
      if (this.#hasFired) this.wake?.();
      else this.#timeout = this.#start(deadline);
    };
    return setTimeout(fire, Math.min(delay, LONGEST_TIMEOUT));
  }
}

class TimerPollable extends Pollable {
  override drop(): void {
    this.source.drop();
  }
}

function milliseconds(nanoseconds: bigint): number {
  return Number(BigInt.asUintN(64, nanoseconds)) / 1e6;
}

export const monotonicClock: Interface = ({ handles }) => {
  // On workerd `performance.now()` counts from 1970, where a double is too coarse for nanoseconds.
  const start = performance.now();
  const subscribe = (deadline: number): number =>
    handles.add(new TimerPollable(new Timer(deadline)));
  return {
    now: () => BigInt(Math.round((performance.now() - start) * 1e6)),
    resolution: () => 1_000_000n,
    "subscribe-instant": (when: bigint) => subscribe(start + milliseconds(when)),
    "subscribe-duration": (duration: bigint) =>
      subscribe(performance.now() + milliseconds(duration)),
  };
};
