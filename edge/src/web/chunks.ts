/** The chunks of a runtime's stream. */

import { isWorkerd } from "../runtime.ts";

const BUFFER_SIZE = 64 << 10;

export interface ChunkReader {
  /** Gives `undefined` at the end. A chunk is good only until the next call. */
  read(): Promise<Uint8Array | undefined>;
  cancel(): Promise<void>;
}

export function chunkReader(stream: ReadableStream<Uint8Array>): ChunkReader {
  return (isWorkerd && bufferReader(stream)) || defaultReader(stream);
}

function defaultReader(stream: ReadableStream<Uint8Array>): ChunkReader {
  const reader = stream.getReader();
  return { read: async () => (await reader.read()).value, cancel: () => reader.cancel() };
}

/**
 * workerd's own chunks are small, and the guest suspends for each. Into a buffer of ours, it reads
 * all that has arrived. A stream that a script has made may not allow that.
 */
function bufferReader(stream: ReadableStream<Uint8Array>): ChunkReader | undefined {
  let reader: ReadableStreamBYOBReader;
  try {
    reader = stream.getReader({ mode: "byob" });
  } catch {
    return undefined;
  }
  let buffer = new ArrayBuffer(BUFFER_SIZE);
  return {
    async read() {
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (done) return undefined;
      // The read has detached our buffer, and gives its memory back in a new one.
      buffer = value.buffer;
      return value;
    },
    cancel: () => reader.cancel(),
  };
}
