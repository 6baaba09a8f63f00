/** The resources `incoming-body`, `future-trailers` and `outgoing-body`. */

import { FAILED, OK, type Result } from "../../../abi/canonical.ts";
import type { Interface } from "../../../abi/guest.ts";
import { Resource } from "../../../abi/handles.ts";
import * as layouts from "../../../abi/layouts.ts";
import { type Content, Inflow } from "../../../web/inflow.ts";
import { Outflow } from "../../../web/outflow.ts";
import { Pollable, Source } from "../../io/poll.ts";
import { Fields } from "./fields.ts";

/** A resource with a child that the guest may have only once, as a message has its body. */
export abstract class Parent extends Resource {
  #hasGivenChild = false;

  takeChild(): Result<Resource, undefined> {
    if (this.#hasGivenChild) return FAILED;
    this.#hasGivenChild = true;
    return { ok: this.child() };
  }

  protected get hasGivenChild(): boolean {
    return this.#hasGivenChild;
  }

  protected abstract child(): Resource;
}

export class IncomingBody extends Parent {
  readonly #inflow: Inflow;
  readonly #onDrop: (() => void) | undefined;

  constructor(content: Content, onDrop?: () => void) {
    super();
    this.#inflow = new Inflow(content);
    this.#onDrop = onDrop;
  }

  protected child(): Inflow {
    return this.#inflow;
  }

  override drop(): void {
    this.#onDrop?.();
  }
}

export class OutgoingBody extends Parent {
  readonly outflow = new Outflow();

  protected child(): Outflow {
    return this.outflow;
  }

  /** A body that is dropped unfinished is cut short, so that its reader can tell. */
  override drop(): void {
    this.outflow.end("aborted");
  }
}

/** `Request` and `Response` have no trailers, so none are read, and those given are not sent. */
class FutureTrailers extends Source {
  isTaken = false;

  isReady(): boolean {
    return true;
  }
}

export const bodies: Interface = (guest) => {
  const { handles } = guest;

  function takeChild(self: number, out: number): void {
    layouts.resourceOrFailure.store(guest, out, handles.get(self, Parent).takeChild());
  }

  return {
    "[method]incoming-request.consume": takeChild,
    "[method]incoming-response.consume": takeChild,
    "[method]outgoing-request.body": takeChild,
    "[method]outgoing-response.body": takeChild,
    "[method]incoming-body.stream": takeChild,
    "[method]outgoing-body.write": takeChild,

    "[static]incoming-body.finish"(body: number) {
      handles.take(body, IncomingBody).drop();
      return handles.add(new FutureTrailers());
    },
    "[method]future-trailers.subscribe": (self: number) =>
      handles.add(new Pollable(handles.get(self, FutureTrailers))),
    "[method]future-trailers.get"(self: number, out: number) {
      const future = handles.get(self, FutureTrailers);
      layouts.futureTrailers.store(guest, out, future.isTaken ? FAILED : { ok: OK });
      future.isTaken = true;
    },
    "[static]outgoing-body.finish"(
      body: number,
      hasTrailers: number,
      trailers: number,
      out: number,
    ) {
      if (hasTrailers) handles.take(trailers, Fields);
      handles.take(body, OutgoingBody).outflow.end("finished");
      layouts.unitOrErrorCode.store(guest, out, OK);
    },
  };
};
