/** A stream that goes to the console, line by line. */

import type { Guest } from "../../abi/guest.ts";
import { OutputStream } from "../io/streams.ts";

/** A line that grows past this many characters is printed without waiting for its end. */
const LONGEST_LINE = 1 << 16;

export class ConsoleStream extends OutputStream {
  readonly isClosed = false;
  readonly #print: (line: string) => void;
  #decoder: TextDecoder | undefined;
  #unfinished = "";

  constructor(guest: Guest, print: (line: string) => void) {
    super();
    this.#print = print;
    // Half a line must not be joined with what the next request writes.
    guest.afterRequest.push(() => this.#endLine());
  }

  override get isLasting(): boolean {
    return true;
  }

  isReady(): boolean {
    return true;
  }

  write(bytes: Uint8Array): void {
    this.#decoder ??= new TextDecoder();
    const lines = (this.#unfinished + this.#decoder.decode(bytes, { stream: true })).split("\n");
    this.#unfinished = lines.pop() ?? "";
    for (const line of lines) this.#print(line);
    if (this.#unfinished.length > LONGEST_LINE) this.#endLine();
  }

  flush(): void {}

  assumeFlushed(): void {}

  #endLine(): void {
    if (this.#unfinished !== "") this.#print(this.#unfinished);
    this.#unfinished = "";
  }
}
