/** What the files of `wasi/` and `workers/` have in common. */

import { Handles } from "./handles.ts";
import { Memory } from "./memory.ts";

/** Variables, secrets and bindings by name, as in a Worker's `env`. */
export type Env = Readonly<Record<string, unknown>>;

/** One instance, as its imports see it. */
export class Guest {
  readonly memory = new Memory();
  readonly handles = new Handles();
  readonly env: Env;
  /** What has to be done at the end of each request. */
  readonly afterRequest: (() => void)[] = [];

  constructor(env: Env) {
    this.env = env;
  }
}

/**
 * An import takes its arguments flattened into numbers, as the canonical ABI says. A result that
 * needs more than one number is stored at the address in a last argument, which we call `out`.
 */
export type Import = (...args: never[]) => unknown;

/** An import that suspends the guest until its promise settles. */
export interface SuspendingImport {
  readonly suspending: (...args: never[]) => Promise<unknown>;
}

export function suspending(call: SuspendingImport["suspending"]): SuspendingImport {
  return { suspending: call };
}

/** The functions of one WIT interface, by the names that a core module imports them under. */
export type Interface = (guest: Guest) => Record<string, Import | SuspendingImport>;
