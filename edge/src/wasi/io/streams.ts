/** `wasi:io/streams`. */

import { OK, type Result } from "../../abi/canonical.ts";
import { type Interface, suspending } from "../../abi/guest.ts";
import type { StreamError } from "../../abi/layouts.ts";
import * as layouts from "../../abi/layouts.ts";
import { Pollable, Source, whenReady } from "./poll.ts";

export const CLOSED: { error: StreamError } = { error: { tag: "closed" } };

/** The most that one write may hold. */
const PERMIT = 1 << 20;
const MAY_WRITE = { ok: BigInt(PERMIT) };
const MUST_WAIT = { ok: 0n };

export abstract class InputStream extends Source {
  /** Gives up to `limit` bytes of what has arrived, which may be none. */
  abstract read(limit: number): Result<Uint8Array, StreamError>;
}

/** It is ready unless a flush is under way. */
export abstract class OutputStream extends Source {
  abstract get isClosed(): boolean;
  abstract write(bytes: Uint8Array<ArrayBuffer>): void;
  /** Starts a flush. */
  abstract flush(): void;
  /** Counts what was written as flushed, though it may still be in a buffer. */
  abstract assumeFlushed(): void;
}

export const streams: Interface = (guest) => {
  const { handles, memory } = guest;
  const input = (handle: number): InputStream => handles.get(handle, InputStream);
  const output = (handle: number): OutputStream => handles.get(handle, OutputStream);
  const unsigned = (count: bigint): number => Number(BigInt.asUintN(64, count));
  const zeroes = (count: bigint) => new Uint8Array(Math.min(unsigned(count), PERMIT));

  function read(self: number, limit: bigint, out: number): void {
    layouts.bytesOrStreamError.store(guest, out, input(self).read(unsigned(limit)));
  }

  function skip(self: number, limit: bigint, out: number): void {
    storeCount(out, input(self).read(unsigned(limit)));
  }

  function splice(self: number, from: number, limit: bigint, out: number): void {
    const stream = output(self);
    const room = stream.isReady() ? Math.min(unsigned(limit), PERMIT) : 0;
    const piece = stream.isClosed ? CLOSED : input(from).read(room);
    if ("ok" in piece) stream.write(piece.ok.slice());
    storeCount(out, piece);
  }

  function storeCount(out: number, piece: Result<Uint8Array, StreamError>): void {
    const count = "ok" in piece ? { ok: BigInt(piece.ok.length) } : piece;
    layouts.countOrStreamError.store(guest, out, count);
  }

  function write(stream: OutputStream, bytes: Uint8Array<ArrayBuffer>, out: number): void {
    if (!stream.isClosed) stream.write(bytes);
    storeState(stream, out);
  }

  // The library blocks on a write only for the log, and for a reply that is whole in memory, where
  // back-pressure would save nothing. So these do not suspend, which spares every small reply a
  // stack switch. A streamed body uses `flush` and `subscribe`, and does wait.
  function blockingWrite(stream: OutputStream, bytes: Uint8Array<ArrayBuffer>, out: number): void {
    write(stream, bytes, out);
    stream.assumeFlushed();
  }

  function storeState(stream: OutputStream, out: number): void {
    layouts.unitOrStreamError.store(guest, out, stream.isClosed ? CLOSED : OK);
  }

  return {
    "[method]input-stream.read": read,
    "[method]input-stream.skip": skip,
    "[method]input-stream.blocking-read": suspending(
      async (self: number, limit: bigint, out: number) => {
        await whenReady([input(self)]);
        read(self, limit, out);
      },
    ),
    "[method]input-stream.blocking-skip": suspending(
      async (self: number, limit: bigint, out: number) => {
        await whenReady([input(self)]);
        skip(self, limit, out);
      },
    ),
    "[method]input-stream.subscribe": (self: number) => handles.add(new Pollable(input(self))),

    "[method]output-stream.check-write"(self: number, out: number) {
      const stream = output(self);
      const permit = stream.isReady() ? MAY_WRITE : MUST_WAIT;
      layouts.countOrStreamError.store(guest, out, stream.isClosed ? CLOSED : permit);
    },
    "[method]output-stream.write"(self: number, address: number, length: number, out: number) {
      write(output(self), memory.readBytes(address, length), out);
    },
    "[method]output-stream.write-zeroes"(self: number, count: bigint, out: number) {
      write(output(self), zeroes(count), out);
    },
    "[method]output-stream.flush"(self: number, out: number) {
      output(self).flush();
      storeState(output(self), out);
    },
    "[method]output-stream.blocking-write-and-flush"(
      self: number,
      address: number,
      length: number,
      out: number,
    ) {
      blockingWrite(output(self), memory.readBytes(address, length), out);
    },
    "[method]output-stream.blocking-write-zeroes-and-flush"(
      self: number,
      count: bigint,
      out: number,
    ) {
      blockingWrite(output(self), zeroes(count), out);
    },
    "[method]output-stream.blocking-flush"(self: number, out: number) {
      blockingWrite(output(self), zeroes(0n), out);
    },
    "[method]output-stream.splice": splice,
    "[method]output-stream.blocking-splice": suspending(
      async (self: number, from: number, limit: bigint, out: number) => {
        await whenReady([output(self)]);
        await whenReady([input(from)]);
        splice(self, from, limit, out);
        output(self).flush();
      },
    ),
    "[method]output-stream.subscribe": (self: number) => handles.add(new Pollable(output(self))),
  };
};
