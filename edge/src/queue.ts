/** The cap on requests that run at once, and the queue of those that wait. */

/**
 * The right to run one request.
 *
 * workerd can end a request without running any more of its JavaScript, so a lease may never be
 * released. Its holder therefore renews it while it waits, and one that is not renewed lapses.
 */
export class Lease {
  renewedAt = Date.now();

  renew(): void {
    this.renewedAt = Date.now();
  }
}

/** Both are in milliseconds. */
export const RENEW_EVERY = 5_000;
const LAPSE_AFTER = 15_000;

interface Waiter {
  readonly deadline: number;
  admit(lease: Lease | undefined): void;
}

export class Queue {
  /** The most leases that are held at once. */
  capacity: number;
  readonly #maxLength: number;
  readonly #maxWait: number;
  readonly #leases = new Set<Lease>();
  /** A set keeps its order, so the first has waited longest. */
  readonly #waiters = new Set<Waiter>();

  constructor(capacity: number, maxLength: number, maxWait: number) {
    this.capacity = capacity;
    this.#maxLength = maxLength;
    this.#maxWait = maxWait;
  }

  /** Gives a lease if one is free now. */
  enter(): Lease | undefined {
    if (this.#leases.size >= this.capacity) this.#reclaim();
    return this.#leases.size < this.capacity ? this.#grant() : undefined;
  }

  /** Gives `undefined` if the queue is full, the wait is too long, or `signal` aborts. */
  async wait(signal: AbortSignal): Promise<Lease | undefined> {
    if (this.#waiters.size >= this.#maxLength || signal.aborted) return undefined;
    let timeout: ReturnType<typeof setTimeout> | undefined;
    const lease = await new Promise<Lease | undefined>((admit) => {
      const waiter = { deadline: Date.now() + this.#maxWait, admit };
      const giveUp = (): void => {
        if (this.#waiters.delete(waiter)) admit(undefined);
      };
      this.#waiters.add(waiter);
      signal.addEventListener("abort", giveUp);
      timeout = setTimeout(giveUp, this.#maxWait);
    });
    // On workerd only the request that set a timer can clear it, and another one calls `admit`.
    clearTimeout(timeout);
    return lease;
  }

  release(lease: Lease): void {
    this.#leases.delete(lease);
    if (this.#waiters.size > 0) this.#admitWaiters();
  }

  #grant(): Lease {
    const lease = new Lease();
    this.#leases.add(lease);
    return lease;
  }

  #admitWaiters(): void {
    for (const waiter of this.#waiters) {
      if (this.#leases.size >= this.capacity) return;
      this.#waiters.delete(waiter);
      waiter.admit(this.#grant());
    }
  }

  /** Forgets the requests that the runtime has ended. */
  #reclaim(): void {
    const lapsed = Date.now() - LAPSE_AFTER;
    for (const lease of this.#leases) {
      if (lease.renewedAt < lapsed) this.#leases.delete(lease);
    }
    for (const waiter of this.#waiters) {
      if (waiter.deadline >= lapsed) break;
      this.#waiters.delete(waiter);
      waiter.admit(undefined);
    }
    this.#admitWaiters();
  }
}
