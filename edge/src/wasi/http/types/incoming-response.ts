/** The resources `future-incoming-response` and `incoming-response`: the answer to a fetch. */

import { FAILED, type Result } from "../../../abi/canonical.ts";
import type { Interface } from "../../../abi/guest.ts";
import type { ErrorCode } from "../../../abi/layouts.ts";
import * as layouts from "../../../abi/layouts.ts";
import { errorCode } from "../../../web/failure.ts";
import { fromUpstream } from "../../../web/headers.ts";
import { Pollable, Source } from "../../io/poll.ts";
import { IncomingBody, Parent } from "./bodies.ts";
import { Fields } from "./fields.ts";

type Outcome = Result<IncomingResponse, ErrorCode>;

// The connection belongs to the future, then to the response, and then to its body. Whichever has
// it closes it when it is dropped.

class IncomingResponse extends Parent {
  readonly response: Response;
  readonly #close: () => void;

  constructor(response: Response, close: () => void) {
    super();
    this.response = response;
    this.#close = close;
  }

  protected child(): IncomingBody {
    return new IncomingBody(this.response.body, this.#close);
  }

  override drop(): void {
    if (!this.hasGivenChild) this.#close();
  }
}

export class FutureIncomingResponse extends Source {
  readonly #close: () => void;
  #outcome: Outcome | undefined;
  #isTaken = false;

  constructor(response: Promise<Response>, close: () => void) {
    super();
    this.#close = close;
    response.then(
      (response) => this.#settle({ ok: new IncomingResponse(response, close) }),
      (error: unknown) => this.#settle({ error: errorCode(error) }),
    );
  }

  isReady(): boolean {
    return this.#outcome !== undefined;
  }

  take(): Result<Outcome, undefined> | undefined {
    if (!this.#outcome) return undefined;
    if (this.#isTaken) return FAILED;
    this.#isTaken = true;
    return { ok: this.#outcome };
  }

  override drop(): void {
    if (!this.#isTaken) this.#close();
  }

  #settle(outcome: Outcome): void {
    this.#outcome = outcome;
    this.wake?.();
  }
}

export const incomingResponse: Interface = (guest) => {
  const { handles } = guest;
  const future = (handle: number) => handles.get(handle, FutureIncomingResponse);
  const response = (handle: number): Response => handles.get(handle, IncomingResponse).response;
  return {
    "[method]future-incoming-response.subscribe": (self: number) =>
      handles.add(new Pollable(future(self))),
    "[method]future-incoming-response.get"(self: number, out: number) {
      layouts.futureResponse.store(guest, out, future(self).take());
    },
    "[method]incoming-response.status": (self: number) => response(self).status,
    "[method]incoming-response.headers": (self: number) =>
      handles.add(new Fields(fromUpstream(response(self).headers))),
  };
};
