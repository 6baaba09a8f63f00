/**
 * A store in a KV namespace, whose names are 1 to 512 bytes. This is version 1 of a format that is
 * kept for good, and docs/workers.md describes it.
 */

import type { Page } from "../abi/layouts.ts";
import { decodeText, encodeText } from "../abi/text.ts";
import type { KvNamespace } from "./bindings.ts";
import type { Bucket } from "./bucket.ts";

/** A name of more bytes is cut to this many, and ends with the mark and a hash. */
const LONGEST_PLAIN_NAME = 400;
/** No escaped key holds this, as its every `%` comes before two hex digits. */
const HASH_MARK = "%%";
const NEWLINE = 0x0a;

function escapeKey(key: string): string {
  return key.replace(/[%\p{Cc}]/gu, (character) => encodeURIComponent(character));
}

/** The longest start of `name` that is short enough and ends between two characters. */
function head(name: string): string {
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(LONGEST_PLAIN_NAME));
  return name.slice(0, read);
}

async function sha256(text: string): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", encodeText(text)));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export class KvBucket implements Bucket {
  readonly #namespace: KvNamespace;
  readonly #start: string;

  constructor(namespace: KvNamespace, store: string) {
    this.#namespace = namespace;
    this.#start = `v1/${store}/`;
  }

  async get(key: string): Promise<Uint8Array | undefined> {
    const name = await this.#name(key);
    const content = await this.#read(name);
    return name.includes(HASH_MARK) ? content?.subarray(content.indexOf(NEWLINE) + 1) : content;
  }

  async set(key: string, value: Uint8Array): Promise<void> {
    const name = await this.#name(key);
    if (!name.includes(HASH_MARK)) return this.#namespace.put(name, value);
    // The name has lost the end of the key, so the key is kept as a line before the value.
    const line = encodeText(`${escapeKey(key)}\n`);
    const content = new Uint8Array(line.length + value.length);
    content.set(line);
    content.set(value, line.length);
    return this.#namespace.put(name, content);
  }

  async delete(key: string): Promise<void> {
    return this.#namespace.delete(await this.#name(key));
  }

  async keys(prefix: string, cursor: string | undefined): Promise<Page> {
    const listed = await this.#namespace.list({
      prefix: head(this.#start + escapeKey(prefix)),
      cursor,
    });
    const keys: string[] = [];
    for (const { name } of listed.keys) {
      const escaped = name.includes(HASH_MARK)
        ? await this.#firstLine(name)
        : name.slice(this.#start.length);
      if (escaped !== undefined) keys.push(decodeURIComponent(escaped));
    }
    return { keys, cursor: listed.list_complete ? undefined : listed.cursor };
  }

  async #name(key: string): Promise<string> {
    const whole = this.#start + escapeKey(key);
    const start = head(whole);
    return start === whole ? whole : start + HASH_MARK + (await sha256(key));
  }

  async #read(name: string): Promise<Uint8Array | undefined> {
    const content = await this.#namespace.get(name, "arrayBuffer");
    return content === null ? undefined : new Uint8Array(content);
  }

  /** Gives `undefined` if the entry has been deleted since it was listed. */
  async #firstLine(name: string): Promise<string | undefined> {
    const content = await this.#read(name);
    return content && decodeText(content.subarray(0, content.indexOf(NEWLINE)));
  }
}
