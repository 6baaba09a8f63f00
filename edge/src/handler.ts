/** The `fetch` handler: from a `Request` to an instance, and back. */

import type { Env } from "./abi/guest.ts";
import { type Context, Exchange } from "./exchange.ts";
import type { Limits } from "./limits.ts";
import { Pool } from "./pool.ts";
import type { Lease } from "./queue.ts";
import { isWorkerd, jspi } from "./runtime.ts";
import { IncomingRequest } from "./wasi/http/types/incoming-request.ts";
import { type ClientAddress, runtimesClientAddress } from "./web/client.ts";
import { internalError, serviceUnavailable } from "./web/envelope.ts";
import type { Content } from "./web/inflow.ts";

export interface Options extends Limits {
  /** The app's variables and bindings. The default is a Worker's `env`, and elsewhere nothing. */
  env?: Env;
  /** Finds the client's address where the runtime does not give it, as on Node.js. */
  clientAddress?: ClientAddress;
}

/** `info` is a Worker's `env`, Deno's connection info, or Bun's server. */
export type Handler = (request: Request, info?: unknown, context?: Context) => Promise<Response>;

/** A body of up to this many bytes is read before the call, so the guest need not suspend for it. */
const EARLY_BODY_SIZE = 16 << 10;

const NO_ENV: Env = {};

function hasSmallBody({ method, headers }: Request): boolean {
  if (method === "GET") return false;
  const length = Number(headers.get("content-length"));
  // A chunked body can be of any size, whatever length it declares as well.
  return length > 0 && length <= EARLY_BODY_SIZE && !headers.has("transfer-encoding");
}

/**
 * Makes the `fetch` handler of a core module, such as the `core.wasm` that the command writes.
 * Throws if the runtime or the module will not do.
 */
export function createHandler(module: WebAssembly.Module, options: Options = {}): Handler {
  jspi();
  const pool = new Pool(module, options);
  const { env: fixedEnv, clientAddress = runtimesClientAddress } = options;

  function serve(
    request: Request,
    info: unknown,
    context: Context | undefined,
    body?: Content,
  ): Promise<Response> {
    const env = fixedEnv ?? (isWorkerd && info ? (info as Env) : NO_ENV);
    const incoming = new IncomingRequest(request, body, () => clientAddress(request, info));

    function start(lease: Lease): Promise<Response> {
      try {
        return new Exchange(pool, lease, env).run(incoming, request, context);
      } catch (error) {
        pool.queue.release(lease);
        console.error(`mint: the component could not start: ${error}`);
        return Promise.resolve(internalError());
      }
    }

    const lease = pool.queue.enter();
    if (lease) return start(lease);
    const queued = pool.queue
      .wait(request.signal)
      .then((lease) => (lease ? start(lease) : refuse(request)));
    // If its client left, workerd would end the request unseen, and it would keep its place.
    context?.waitUntil(queued);
    return queued;
  }

  return (request, info, context) => {
    if (!hasSmallBody(request)) return serve(request, info, context);
    return request.arrayBuffer().then(
      (body) => serve(request, info, context, new Uint8Array(body)),
      (error: unknown) => serve(request, info, context, new Error(String(error))),
    );
  };
}

function refuse(request: Request): Response {
  if (!request.signal.aborted) {
    console.error(
      "mint: 503: every instance is busy; see the limits maxInstances, maxQueue and maxWait",
    );
  }
  return serviceUnavailable();
}
