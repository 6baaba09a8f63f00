/** The parts of Cloudflare's KV and D1 bindings that we call, and how one is found in `env`. */

import type { Result } from "../abi/canonical.ts";

export interface KvNamespace {
  get(name: string, type: "arrayBuffer"): Promise<ArrayBuffer | null>;
  put(name: string, value: Uint8Array): Promise<void>;
  delete(name: string): Promise<void>;
  list(options: { prefix: string; cursor?: string }): Promise<{
    keys: { name: string }[];
    list_complete: boolean;
    cursor?: string;
  }>;
}

/** D1 speaks JSON, so a blob is a list of its bytes. */
export type D1Value = null | number | string | number[];
export type D1Row = Record<string, D1Value>;

export interface D1Statement {
  bind(...values: D1Value[]): D1Statement;
  all(): Promise<{ results: D1Row[] }>;
  raw(options: { columnNames: true }): Promise<[string[], ...D1Value[][]]>;
}

export interface D1Database {
  prepare(text: string): D1Statement;
  batch(statements: D1Statement[]): Promise<{ results: D1Row[] }[]>;
}

function hasMethod(binding: unknown, name: string): boolean {
  return typeof binding === "object" && binding !== null && name in binding;
}

export function isKv(binding: unknown): binding is KvNamespace {
  return hasMethod(binding, "getWithMetadata");
}

export function isD1(binding: unknown): binding is D1Database {
  return hasMethod(binding, "batch");
}

/** The store `default` is `STORE`, and the store `page-cache` is `STORE_PAGE_CACHE`. */
export function bindingName(kind: "STORE" | "DB", name: string): string {
  return name === "default" ? kind : `${kind}_${name.toUpperCase().replaceAll("-", "_")}`;
}

/** A binding's failure is the app's to handle, and no trap. D1's wrapping of SQLite's words goes. */
export function failure(error: unknown): { error: string } {
  const message = error instanceof Error ? error.message : String(error);
  return { error: message.replace(/^D1_\w*ERROR: /, "").replace(/: SQLITE_\w+( \(.*\))?$/, "") };
}

export async function attempt<T>(call: () => Promise<T>): Promise<Result<T, string>> {
  try {
    return { ok: await call() };
  } catch (error) {
    return failure(error);
  }
}
