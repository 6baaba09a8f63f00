/**
 * A store in a table of a D1 database. This is version 1 of a format that is kept for good, and
 * docs/workers.md describes it.
 */

import type { Page } from "../abi/layouts.ts";
import { decodeText, encodeText } from "../abi/text.ts";
import { type D1Database, type D1Row, type D1Value, failure } from "./bindings.ts";
import type { Bucket } from "./bucket.ts";

// A key is a blob, as SQLite's functions end a text at its first NUL.
const CREATE = `CREATE TABLE IF NOT EXISTS mint_store_v1 (
  store TEXT NOT NULL, key BLOB NOT NULL, value BLOB NOT NULL, PRIMARY KEY (store, key))`;
const GET = "SELECT value FROM mint_store_v1 WHERE store = ?1 AND key = ?2";
const INSERT = "INSERT INTO mint_store_v1 (store, key, value) VALUES (?1, ?2, ?3)";
const SET = `${INSERT} ON CONFLICT DO UPDATE SET value = excluded.value`;
const SET_IF_ABSENT = `${INSERT} ON CONFLICT DO NOTHING RETURNING 1`;
const SET_IF_SAME =
  "UPDATE mint_store_v1 SET value = ?3 WHERE store = ?1 AND key = ?2 AND value = ?4 RETURNING 1";
const DELETE = "DELETE FROM mint_store_v1 WHERE store = ?1 AND key = ?2";

const PAGE_SIZE = 1000;
const KEYS = `SELECT key FROM mint_store_v1 WHERE store = ?1 AND key >= ?2 AND key < ?3
  ORDER BY key LIMIT ${PAGE_SIZE}`;

/** No byte of UTF-8 is this large, so a prefix with it comes after every key with that prefix. */
const PAST_ALL_TEXT = 0xff;

function blob(content: string | Uint8Array): number[] {
  return Array.from(typeof content === "string" ? encodeText(content) : content);
}

function bytesOf(value: D1Value | undefined): Uint8Array {
  if (Array.isArray(value)) return Uint8Array.from(value);
  throw new Error("the table mint_store_v1 holds a key or a value that is no blob");
}

export class D1Bucket implements Bucket {
  readonly #database: D1Database;
  readonly #store: string;

  constructor(database: D1Database, store: string) {
    this.#database = database;
    this.#store = store;
  }

  async get(key: string): Promise<Uint8Array | undefined> {
    const [row] = await this.#run(GET, blob(key));
    return row && bytesOf(row.value);
  }

  async set(key: string, value: Uint8Array): Promise<void> {
    await this.#run(SET, blob(key), blob(value));
  }

  async delete(key: string): Promise<void> {
    await this.#run(DELETE, blob(key));
  }

  async swap(key: string, old: Uint8Array | undefined, value: Uint8Array): Promise<boolean> {
    const written = old
      ? await this.#run(SET_IF_SAME, blob(key), blob(value), blob(old))
      : await this.#run(SET_IF_ABSENT, blob(key), blob(value));
    return written.length > 0;
  }

  /** A cursor is the least key that may come next. */
  async keys(prefix: string, cursor: string | undefined): Promise<Page> {
    const rows = await this.#run(KEYS, blob(cursor ?? prefix), [...blob(prefix), PAST_ALL_TEXT]);
    const keys = rows.map((row) => decodeText(bytesOf(row.key)));
    return { keys, cursor: keys.length < PAGE_SIZE ? undefined : `${keys.at(-1)}\0` };
  }

  /** The table is made when a statement first misses it, so later ones pay nothing for a check. */
  async #run(text: string, ...values: D1Value[]): Promise<D1Row[]> {
    const statement = this.#database.prepare(text).bind(this.#store, ...values);
    try {
      return (await statement.all()).results;
    } catch (error) {
      if (!failure(error).error.startsWith("no such table: mint_store_v1")) throw error;
    }
    await this.#database.prepare(CREATE).all();
    return (await statement.all()).results;
  }
}
