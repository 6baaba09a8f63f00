/** A body that the guest reads: a client's request, or the response to a fetch. */

import type { Result } from "../abi/canonical.ts";
import type { StreamError } from "../abi/layouts.ts";
import { IoError } from "../wasi/io/error.ts";
import { CLOSED, InputStream } from "../wasi/io/streams.ts";
import { type ChunkReader, chunkReader } from "./chunks.ts";

/** A body is a stream, bytes that were read beforehand, the error of that read, or absent. */
export type Content = ReadableStream<Uint8Array> | Uint8Array | Error | null;

const NOTHING = new Uint8Array(0);

function ignore(): void {}

/** It reads one chunk at a time, and only when the guest asks, which is the back-pressure. */
export class Inflow extends InputStream {
  #stream: ReadableStream<Uint8Array> | undefined;
  #reader: ChunkReader | undefined;
  #isReading = false;
  #chunk: Uint8Array = NOTHING;
  #failure: IoError | undefined;

  constructor(content: Content) {
    super();
    if (content instanceof Uint8Array) this.#chunk = content;
    else if (content instanceof Error) this.#failure = new IoError(content.message);
    else this.#stream = content ?? undefined;
  }

  isReady(): boolean {
    if (this.#chunk.length > 0 || !this.#stream) return true;
    if (!this.#isReading) void this.#readChunk(this.#stream);
    return false;
  }

  read(limit: number): Result<Uint8Array, StreamError> {
    const chunk = this.#chunk;
    if (chunk.length > limit) {
      this.#chunk = chunk.subarray(limit);
      return { ok: chunk.subarray(0, limit) };
    }
    if (chunk.length > 0 || !this.isReady()) {
      this.#chunk = NOTHING;
      return { ok: chunk };
    }
    // A stream reports its failure once, and is closed from then on.
    const failure = this.#failure;
    this.#failure = undefined;
    return failure ? { error: { tag: "last-operation-failed", value: failure } } : CLOSED;
  }

  /** Tells the sender that the rest is not wanted. */
  override drop(): void {
    if (this.#stream) this.#reader?.cancel().catch(ignore);
    this.#stream = undefined;
  }

  async #readChunk(stream: ReadableStream<Uint8Array>): Promise<void> {
    this.#isReading = true;
    try {
      this.#reader ??= chunkReader(stream);
      const chunk = await this.#reader.read();
      if (chunk) this.#chunk = chunk;
      else this.#stream = undefined;
    } catch (error) {
      this.#stream = undefined;
      this.#failure = new IoError(String(error));
    }
    this.#isReading = false;
    this.wake?.();
  }
}
