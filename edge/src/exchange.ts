/** One request's time in an instance, from the call of the guest until it returns. */

import type { Env } from "./abi/guest.ts";
import type { Instance } from "./instance.ts";
import type { Pool } from "./pool.ts";
import { type Lease, RENEW_EVERY } from "./queue.ts";
import type { IncomingRequest } from "./wasi/http/types/incoming-request.ts";
import { type OutgoingResponse, ResponseOutparam } from "./wasi/http/types/outgoing-response.ts";
import { internalError } from "./web/envelope.ts";

/** A Worker's `ctx`. */
export interface Context {
  waitUntil(promise: Promise<unknown>): void;
}

/**
 * The milliseconds in which a guest whose reply is no longer read may return by itself. The library
 * looks once a second, and then drops the handler, whose destructors run.
 */
const GRACE = 5_000;

const CLIENT_LEFT = new Error("the client has left");

export class Exchange {
  readonly #pool: Pool;
  readonly #lease: Lease;
  readonly #instance: Instance;
  #response: OutgoingResponse | undefined;
  #onResponse: (() => void) | undefined;
  #isOver = false;
  #renewal: ReturnType<typeof setInterval> | undefined;
  #grace: ReturnType<typeof setTimeout> | undefined;

  /** The exchange releases the lease, unless this throws. */
  constructor(pool: Pool, lease: Lease, env: Env) {
    this.#pool = pool;
    this.#lease = lease;
    this.#instance = pool.take(env);
  }

  /** Gives the response as soon as the guest has handed over its head and is no longer running. */
  run(
    incoming: IncomingRequest,
    request: Request,
    context: Context | undefined,
  ): Promise<Response> {
    const outparam = new ResponseOutparam((response) => {
      this.#response = response;
      if (response) response.outflow.onCancel = () => this.#startGrace();
      this.#onResponse?.();
    });
    const running = this.#instance.handle(incoming, outparam);
    if (!this.#instance.isSuspended) {
      // Most requests never wait, and need no timer, signal or stream.
      return running.then(
        () => this.#end().#toResponse(),
        (trap: unknown) => this.#fail(trap).#toResponse(),
      );
    }
    const over = running.then(
      () => this.#end(),
      (trap: unknown) => this.#fail(trap),
    );
    // Without this, workerd would end the request at its last byte, before the instance is back.
    context?.waitUntil(over);
    return this.#follow(request.signal);
  }

  async #follow(signal: AbortSignal): Promise<Response> {
    this.#renewal = setInterval(() => this.#lease.renew(), RENEW_EVERY);
    if (signal.aborted) this.#leave();
    else signal.addEventListener("abort", () => this.#leave());
    if (!this.#response) {
      await new Promise<void>((resolve) => {
        this.#onResponse = resolve;
      });
    }
    return this.#toResponse();
  }

  /** WASI 0.2 can tell a guest that its client has left only by closing the body of its reply. */
  #leave(): void {
    if (this.#isOver) return;
    if (this.#response) this.#response.outflow.end("cancelled");
    else this.#instance.interrupt(CLIENT_LEFT);
  }

  #startGrace(): void {
    if (!this.#isOver) this.#grace = setTimeout(() => this.#instance.interrupt(CLIENT_LEFT), GRACE);
  }

  #end(): this {
    this.#instance.endRequest();
    if (!this.#response) console.error("mint: the component returned without a response");
    this.#pool.giveBack(this.#instance);
    return this.#release();
  }

  /** After a trap the instance's memory may be in any state, so it is never used again. */
  #fail(trap: unknown): this {
    this.#instance.endRequest();
    if (trap !== CLIENT_LEFT) console.error(`mint: the component trapped: ${trap}`);
    this.#instance.discard();
    return this.#release();
  }

  #release(): this {
    this.#isOver = true;
    if (this.#renewal !== undefined) clearInterval(this.#renewal);
    if (this.#grace !== undefined) clearTimeout(this.#grace);
    this.#pool.queue.release(this.#lease);
    this.#onResponse?.();
    return this;
  }

  #toResponse(): Response {
    try {
      return this.#response?.toResponse() ?? internalError();
    } catch (error) {
      console.error(`mint: the runtime refused the response: ${error}`);
      this.#response?.outflow.end("cancelled");
      return internalError();
    }
  }
}
