/** One instance of the app, which serves one request at a time. */

import { type Env, Guest, type SuspendingImport } from "./abi/guest.ts";
import type { Resource } from "./abi/handles.ts";
import type { Realloc } from "./abi/memory.ts";
import { resolver } from "./imports.ts";
import { jspi } from "./runtime.ts";

interface Exports {
  memory: WebAssembly.Memory;
  cabi_realloc: Realloc;
  _initialize?: () => void;
}

type Handle = (request: number, outparam: number) => void;

export class Instance {
  /** The size of its memory when it was new. */
  readonly initialSize: number;
  readonly #guest: Guest;
  readonly #handle: (request: number, outparam: number) => Promise<void>;
  /** It is set while the guest is suspended, and makes the import throw. */
  #interrupt: ((reason: Error) => void) | undefined;
  #interruption: Error | undefined;

  constructor(module: WebAssembly.Module, handlerName: string, env: Env) {
    this.#guest = new Guest(env);
    const { exports } = new WebAssembly.Instance(module, this.#link(module));
    const { memory, cabi_realloc, _initialize } = exports as unknown as Exports;
    this.#guest.memory.attach(memory, cabi_realloc);
    _initialize?.();
    this.#handle = jspi().promising(exports[handlerName] as Handle);
    this.initialSize = this.size;
  }

  /** The size of its memory, which never shrinks. */
  get size(): number {
    return this.#guest.memory.size;
  }

  get isSuspended(): boolean {
    return this.#interrupt !== undefined;
  }

  /** It is not if it was interrupted, or the app has kept a part of a request in a static. */
  get isReusable(): boolean {
    return !this.#interruption && !this.#guest.handles.holdsRequestResources();
  }

  /** An app may keep what it has read from its environment, so it serves no other one. */
  hasEnv(env: Env): boolean {
    const own = this.#guest.env;
    if (own === env) return true;
    const names = Object.keys(own);
    return (
      names.length === Object.keys(env).length && names.every((name) => own[name] === env[name])
    );
  }

  /** Runs the guest until it returns or suspends. The promise is rejected if it traps. */
  handle(request: Resource, outparam: Resource): Promise<void> {
    const { handles } = this.#guest;
    return this.#handle(handles.add(request), handles.add(outparam));
  }

  /** Unwinds the guest as a trap would, where it is suspended or else where it next suspends. */
  interrupt(reason: Error): void {
    this.#interruption = reason;
    this.#interrupt?.(reason);
  }

  endRequest(): void {
    for (const task of this.#guest.afterRequest) task();
  }

  discard(): void {
    this.#guest.handles.dropAll();
  }

  #link(module: WebAssembly.Module): WebAssembly.Imports {
    const resolve = resolver(this.#guest);
    const imports: WebAssembly.Imports = {};
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      const found = resolve(from, name);
      if (!found) throw new Error(`${from} has no ${name}`);
      imports[from] ??= {};
      imports[from][name] = typeof found === "function" ? found : this.#suspending(found);
    }
    return imports;
  }

  #suspending({ suspending }: SuspendingImport): WebAssembly.ImportValue {
    return new (jspi().Suspending)((...args) =>
      new Promise((resolve, reject) => {
        this.#interrupt = reject;
        if (this.#interruption) reject(this.#interruption);
        else suspending(...args).then(resolve, reject);
      }).finally(() => {
        this.#interrupt = undefined;
      }),
    );
  }
}
