/** `wasi:io/poll`. */

import { type Interface, suspending } from "../../abi/guest.ts";
import { Resource } from "../../abi/handles.ts";
import * as layouts from "../../abi/layouts.ts";

/** A resource that can be waited for. */
export abstract class Source extends Resource {
  /**
   * To be called when it may have become ready. An instance has one stack, so there is one waiter.
   * This is no promise, as `Promise.race` would leak a reaction on a long timer at each poll.
   */
  wake: (() => void) | undefined;

  /** Whether the guest can go on. Asking starts any work that is needed to get there. */
  abstract isReady(): boolean;
}

export class Pollable extends Resource {
  readonly source: Source;

  constructor(source: Source) {
    super();
    this.source = source;
  }

  override get isLasting(): boolean {
    return this.source.isLasting;
  }
}

/** Waits until some of `sources` are ready, and gives their indexes. */
export async function whenReady(sources: Source[]): Promise<number[]> {
  for (;;) {
    const ready = sources.flatMap((source, index) => (source.isReady() ? [index] : []));
    if (ready.length > 0) return ready;
    await new Promise<void>((wake) => {
      for (const source of sources) source.wake = wake;
    });
  }
}

/** A guest that polls in a loop has to wait for the event loop once in this many calls. */
const CALLS_PER_TURN = 256;

export const poll: Interface = (guest) => {
  const source = (handle: number): Source => guest.handles.get(handle, Pollable).source;
  let calls = 0;
  guest.afterRequest.push(() => {
    calls = 0;
  });

  // Timers and sockets advance only between tasks, and a settled promise does not end a task.
  async function shareEventLoop(): Promise<void> {
    if (++calls % CALLS_PER_TURN === 0) await new Promise((resolve) => setTimeout(resolve, 0));
  }

  return {
    "[method]pollable.ready": suspending(async (self: number) => {
      await shareEventLoop();
      return source(self).isReady();
    }),
    "[method]pollable.block": suspending(async (self: number) => {
      await shareEventLoop();
      await whenReady([source(self)]);
    }),
    poll: suspending(async (address: number, length: number, out: number) => {
      if (length === 0) throw new RangeError("poll was given nothing to wait for");
      const sources = layouts.handles.read(guest, address, length).map(source);
      await shareEventLoop();
      layouts.indexes.store(guest, out, await whenReady(sources));
    }),
  };
};
