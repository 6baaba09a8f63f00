/** What a store's binding does, whichever kind it is. See `store` in wit/workers.wit. */

import type { Page } from "../abi/layouts.ts";

export interface Bucket {
  get(key: string): Promise<Uint8Array | undefined>;
  set(key: string, value: Uint8Array): Promise<void>;
  delete(key: string): Promise<void>;
  keys(prefix: string, cursor: string | undefined): Promise<Page>;
  swap?(key: string, old: Uint8Array | undefined, value: Uint8Array): Promise<boolean>;
}
