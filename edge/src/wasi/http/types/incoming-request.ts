/** The resource `incoming-request`: what a client sent. */

import type { Interface } from "../../../abi/guest.ts";
import * as layouts from "../../../abi/layouts.ts";
import { fromClient } from "../../../web/headers.ts";
import type { Content } from "../../../web/inflow.ts";
import { IncomingBody, Parent } from "./bodies.ts";
import { Fields } from "./fields.ts";

/** Each part of a `Request` costs a call into the runtime, so none is read until the guest asks. */
export class IncomingRequest extends Parent {
  readonly #request: Request;
  readonly #earlyBody: Content | undefined;
  readonly #clientAddress: () => string | undefined;
  // The URL is cut by hand, as `new URL` would resolve dot segments and escape characters.
  readonly #url: string;
  readonly #authorityStart: number;
  readonly #pathStart: number;

  constructor(
    request: Request,
    earlyBody: Content | undefined,
    clientAddress: () => string | undefined,
  ) {
    super();
    this.#request = request;
    this.#earlyBody = earlyBody;
    this.#clientAddress = clientAddress;
    this.#url = request.url;
    this.#authorityStart = this.#url.indexOf("://") + "://".length;
    const slash = this.#url.indexOf("/", this.#authorityStart);
    this.#pathStart = slash < 0 ? this.#url.length : slash;
  }

  method(): string {
    return this.#request.method;
  }

  scheme(): string {
    return this.#url.slice(0, this.#authorityStart - "://".length);
  }

  authority(): string {
    return this.#url.slice(this.#authorityStart, this.#pathStart);
  }

  pathWithQuery(): string {
    return this.#url.slice(this.#pathStart);
  }

  headers(): Fields {
    return new Fields(fromClient(this.#request.headers, this.scheme(), this.#clientAddress()));
  }

  protected child(): IncomingBody {
    return new IncomingBody(this.#earlyBody ?? this.#request.body);
  }
}

export const incomingRequest: Interface = (guest) => {
  const get = (handle: number): IncomingRequest => guest.handles.get(handle, IncomingRequest);
  return {
    "[method]incoming-request.method"(self: number, out: number) {
      layouts.method.store(guest, out, get(self).method());
    },
    "[method]incoming-request.scheme"(self: number, out: number) {
      layouts.optionalScheme.store(guest, out, get(self).scheme());
    },
    "[method]incoming-request.authority"(self: number, out: number) {
      layouts.optionalString.store(guest, out, get(self).authority());
    },
    "[method]incoming-request.path-with-query"(self: number, out: number) {
      layouts.optionalString.store(guest, out, get(self).pathWithQuery());
    },
    "[method]incoming-request.headers": (self: number) => guest.handles.add(get(self).headers()),
  };
};
