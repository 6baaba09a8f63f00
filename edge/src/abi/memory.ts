/** An instance's linear memory, as bytes, numbers and text. */

import { decodeText, encodeText } from "./text.ts";

/** Up to this length, a loop copies ASCII faster than a call of the runtime's codecs does. */
const SHORT_TEXT = 128;

/** The guest's `cabi_realloc`. */
export type Realloc = (old: number, oldSize: number, align: number, size: number) => number;

/** WebAssembly passes addresses as signed numbers, so each method reads them with `>>> 0`. */
export class Memory {
  #memory: WebAssembly.Memory | undefined;
  #realloc: Realloc | undefined;
  #bytes = new Uint8Array(0);
  #numbers = new DataView(this.#bytes.buffer);

  /** The imports are made before the instance, so its exports arrive later. */
  attach(memory: WebAssembly.Memory, realloc: Realloc): void {
    this.#memory = memory;
    this.#realloc = realloc;
  }

  get size(): number {
    return this.#current().length;
  }

  /** A view for numbers. It is good only until the guest next runs, as it does to allocate. */
  get numbers(): DataView {
    this.#current();
    return this.#numbers;
  }

  /** Has the guest allocate a block, which the guest then owns. */
  allocate(size: number, align: number): number {
    if (!this.#realloc) throw new Error("the component does not export cabi_realloc");
    return this.#realloc(0, 0, align, size) >>> 0;
  }

  /** Gives a copy, as the guest will use the same bytes for something else. */
  readBytes(address: number, length: number): Uint8Array<ArrayBuffer> {
    const start = address >>> 0;
    return this.#current().slice(start, start + length);
  }

  readText(address: number, length: number): string {
    const start = address >>> 0;
    return (
      this.readAscii(start, length) ?? decodeText(this.#current().subarray(start, start + length))
    );
  }

  /** Gives `undefined` unless the text is short and all ASCII. */
  readAscii(address: number, length: number): string | undefined {
    if (length > SHORT_TEXT) return undefined;
    const bytes = this.#current();
    let text = "";
    for (let at = address >>> 0, end = at + length; at < end; at++) {
      const byte = bytes[at] ?? 0;
      if (byte > 0x7f) return undefined;
      text += String.fromCharCode(byte);
    }
    return text;
  }

  /** Copies `bytes` into a new block, and stores its address and length at `at`. */
  storeBytes(at: number, bytes: Uint8Array): void {
    const address = this.allocate(bytes.length, 1);
    this.#current().set(bytes, address);
    this.storeSlice(at, address, bytes.length);
  }

  /** The same for text, which becomes UTF-8. */
  storeText(at: number, text: string): void {
    if (!this.storeAscii(at, text)) this.storeBytes(at, encodeText(text));
  }

  /** Stores nothing and gives `false` unless the text is short and all ASCII. */
  storeAscii(at: number, text: string): boolean {
    if (text.length > SHORT_TEXT) return false;
    for (let index = 0; index < text.length; index++) {
      if (text.charCodeAt(index) > 0x7f) return false;
    }
    const address = this.allocate(text.length, 1);
    const bytes = this.#current();
    for (let index = 0; index < text.length; index++) {
      bytes[address + index] = text.charCodeAt(index);
    }
    this.storeSlice(at, address, text.length);
    return true;
  }

  storeSlice(at: number, address: number, length: number): void {
    this.storeU32(at, address);
    this.storeU32(at + 4, length);
  }

  loadU8(at: number): number {
    return this.numbers.getUint8(at >>> 0);
  }

  storeU8(at: number, value: number): void {
    this.numbers.setUint8(at >>> 0, value);
  }

  loadU32(at: number): number {
    return this.numbers.getUint32(at >>> 0, true);
  }

  storeU32(at: number, value: number): void {
    this.numbers.setUint32(at >>> 0, value, true);
  }

  /** Growing a memory detaches its buffer, which leaves every view of it empty. */
  #current(): Uint8Array<ArrayBuffer> {
    if (this.#bytes.length === 0 && this.#memory) {
      this.#bytes = new Uint8Array(this.#memory.buffer);
      this.#numbers = new DataView(this.#memory.buffer);
    }
    return this.#bytes;
  }
}
