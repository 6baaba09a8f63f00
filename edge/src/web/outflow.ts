/** A body that the guest writes: its response, or the request of a fetch. */

import { OutputStream } from "../wasi/io/streams.ts";

type Bytes = Uint8Array<ArrayBuffer>;

/** `aborted` is the guest's doing, and `cancelled` the reader's. */
type State = "open" | "finished" | "aborted" | "cancelled";

function join(chunks: Bytes[]): Bytes {
  const joined = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

/** A flush ends when the reader has taken all that was written, which is the back-pressure. */
export class Outflow extends OutputStream {
  /** Called if the reader leaves before the end. */
  onCancel: (() => void) | undefined;
  #state: State = "open";
  #chunks: Bytes[] = [];
  #isFlushing = false;
  #wakeReader: (() => void) | undefined;

  get isClosed(): boolean {
    return this.#state !== "open";
  }

  isReady(): boolean {
    return !this.#isFlushing || this.isClosed;
  }

  write(bytes: Bytes): void {
    if (bytes.length === 0) return;
    this.#chunks.push(bytes);
    this.#wakeReader?.();
  }

  flush(): void {
    this.#isFlushing = this.#chunks.length > 0;
  }

  assumeFlushed(): void {
    this.#isFlushing = false;
  }

  /** Only the first end counts. */
  end(state: Exclude<State, "open">): void {
    if (this.isClosed) return;
    this.#state = state;
    if (state === "cancelled") {
      this.#chunks = [];
      this.onCancel?.();
    }
    this.#wakeReader?.();
    this.wake?.();
  }

  /** Waits for the first byte or the end, and says whether there is a byte. */
  async hasBytes(): Promise<boolean> {
    while (this.#chunks.length === 0 && !this.isClosed) {
      await new Promise<void>((wake) => {
        this.#wakeReader = wake;
      });
    }
    return this.#chunks.length > 0;
  }

  /** A body that is finished by now goes as bytes, which costs far less than a stream. */
  content(declaredLength: string | undefined): Bytes | ReadableStream<Bytes> | null {
    if (this.#state === "finished") {
      return this.#chunks.length > 1 ? join(this.#chunks.splice(0)) : (this.#chunks.pop() ?? null);
    }
    const source = {
      pull: (controller: ReadableStreamDefaultController<Bytes>) => this.#pull(controller),
      cancel: () => this.end("cancelled"),
      // workerd ignores the Content-Length of a stream, and sends this as that header.
      expectedLength: declaredLength === undefined ? undefined : Number(declaredLength),
    };
    return new ReadableStream(source, { highWaterMark: 0 });
  }

  async #pull(controller: ReadableStreamDefaultController<Bytes>): Promise<void> {
    await this.hasBytes();
    const chunk = this.#chunks.shift();
    if (chunk) {
      controller.enqueue(chunk);
      this.#isFlushing &&= this.#chunks.length > 0;
      this.wake?.();
    } else if (this.#state === "finished") {
      controller.close();
    } else if (this.#state === "aborted") {
      // The runtime gets a turn to send what came before, which an error at once would lose.
      await new Promise((resolve) => setTimeout(resolve, 0));
      controller.error(new Error("the component aborted the body"));
    }
  }
}
