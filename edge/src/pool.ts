/** The instances that are kept between requests, as a new one costs several requests' CPU. */

import type { Env } from "./abi/guest.ts";
import { check } from "./check.ts";
import { Instance } from "./instance.ts";
import { checkLimit, DEFAULT_LIMITS, LIMIT_NAMES, type Limits } from "./limits.ts";
import { Queue } from "./queue.ts";

/** By default, no more requests run at once than new instances fit in this many bytes. */
const LIVE_MEMORY = 64 << 20;
/** The idle instances hold at most this many bytes together, unless there is only one. */
const IDLE_MEMORY = 32 << 20;

export class Pool {
  readonly queue: Queue;
  readonly #module: WebAssembly.Module;
  readonly #handlerName: string;
  readonly #limits = { ...DEFAULT_LIMITS };
  readonly #hasOwnCapacity: boolean;
  readonly #idle: Instance[] = [];
  #idleSize = 0;

  constructor(module: WebAssembly.Module, limits: Limits) {
    this.#module = module;
    this.#handlerName = check(module);
    for (const name of LIMIT_NAMES) {
      this.#limits[name] = checkLimit(name, limits[name] ?? DEFAULT_LIMITS[name]);
    }
    this.#hasOwnCapacity = limits.maxInstances !== undefined;
    this.queue = new Queue(this.#limits.maxInstances, this.#limits.maxQueue, this.#limits.maxWait);
  }

  take(env: Env): Instance {
    for (let instance = this.#idle.pop(); instance; instance = this.#idle.pop()) {
      this.#idleSize -= instance.size;
      if (instance.hasEnv(env)) return instance;
    }
    const instance = new Instance(this.#module, this.#handlerName, env);
    if (!this.#hasOwnCapacity) {
      // Each instance has its own copy of the app's embedded files, so some are large from the start.
      const fitting = Math.max(1, Math.floor(LIVE_MEMORY / instance.initialSize));
      this.queue.capacity = Math.min(this.#limits.maxInstances, fitting);
    }
    return instance;
  }

  /** Takes back an instance that has returned from its request, and keeps it if it is fit. */
  giveBack(instance: Instance): void {
    const { size } = instance;
    const hasRoom =
      this.#idle.length < this.#limits.maxIdle &&
      (this.#idle.length === 0 || this.#idleSize + size <= IDLE_MEMORY);
    const hasGrown = size - instance.initialSize > this.#limits.maxGrowth;
    if (hasRoom && !hasGrown && instance.isReusable) {
      this.#idle.push(instance);
      this.#idleSize += size;
    } else {
      instance.discard();
    }
  }
}
