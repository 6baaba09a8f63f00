/** The resources `outgoing-request` and `request-options`: a fetch that the guest prepares. */

import type { Interface } from "../../../abi/guest.ts";
import { Resource } from "../../../abi/handles.ts";
import * as layouts from "../../../abi/layouts.ts";
import { find, toUpstream } from "../../../web/headers.ts";
import { Fields } from "./fields.ts";
import { OutgoingMessage } from "./outgoing-message.ts";

// The parts are joined into one URL, so none may hold what would end it and start another.
const AUTHORITY = /^[^\s/\\?#@]+$/;
const PATH_WITH_QUERY = /^([/?][^\s#]*)?$/;

export class OutgoingRequest extends OutgoingMessage {
  method = "GET";
  scheme: string | undefined;
  authority: string | undefined;
  pathWithQuery: string | undefined;

  /** Gives `undefined` unless the parts make an HTTP URL. */
  url(): string | undefined {
    const { scheme = "https", authority = "", pathWithQuery = "" } = this;
    const isValid =
      layouts.SCHEMES.includes(scheme) &&
      AUTHORITY.test(authority) &&
      PATH_WITH_QUERY.test(pathWithQuery);
    return isValid ? `${scheme}://${authority}${pathWithQuery}` : undefined;
  }

  async toRequestInit(): Promise<RequestInit & { duplex: "half" }> {
    // Once the guest has suspended, a small body is finished, and needs no stream.
    await Promise.resolve();
    const takesBody = this.method !== "GET" && this.method !== "HEAD";
    if (!takesBody && (await this.outflow.hasBytes())) {
      throw new Error(`this runtime cannot send a body with ${this.method}`);
    }
    const headers = toUpstream(this.headers);
    // The runtime would otherwise offer codings that the app did not ask for.
    if (find(headers, "accept-encoding") === undefined)
      headers.push(["accept-encoding", "identity"]);
    const body = takesBody ? this.content() : null;
    return { method: this.method, headers, body, redirect: "manual", duplex: "half" };
  }
}

const TIMEOUTS = ["connect-timeout", "first-byte-timeout", "between-bytes-timeout"];

/** `fetch` has no such timeouts, so they are only remembered. The library keeps its own timer. */
export class RequestOptions extends Resource {
  readonly timeouts = new Map<string, bigint | undefined>();
}

export const outgoingRequest: Interface = (guest) => {
  const { handles, memory } = guest;
  const get = (handle: number): OutgoingRequest => handles.get(handle, OutgoingRequest);
  const timeouts = (handle: number) => handles.get(handle, RequestOptions).timeouts;
  // A setter's `result` is 0 for success. A bad part is refused later, by `outgoing-handler`.
  const imports: ReturnType<Interface> = {
    "[constructor]outgoing-request": (headers: number) =>
      handles.add(new OutgoingRequest(handles.take(headers, Fields))),
    "[method]outgoing-request.headers": (self: number) =>
      handles.add(new Fields(get(self).headers)),
    "[method]outgoing-request.method"(self: number, out: number) {
      layouts.method.store(guest, out, get(self).method);
    },
    "[method]outgoing-request.set-method"(
      self: number,
      tag: number,
      other: number,
      length: number,
    ) {
      get(self).method = layouts.METHODS[tag] ?? memory.readText(other, length);
      return 0;
    },
    "[method]outgoing-request.scheme"(self: number, out: number) {
      layouts.optionalScheme.store(guest, out, get(self).scheme);
    },
    "[method]outgoing-request.set-scheme"(
      self: number,
      isSome: number,
      tag: number,
      other: number,
      length: number,
    ) {
      get(self).scheme = isSome
        ? (layouts.SCHEMES[tag] ?? memory.readText(other, length))
        : undefined;
      return 0;
    },
    "[method]outgoing-request.authority"(self: number, out: number) {
      layouts.optionalString.store(guest, out, get(self).authority);
    },
    "[method]outgoing-request.set-authority"(
      self: number,
      isSome: number,
      text: number,
      length: number,
    ) {
      get(self).authority = isSome ? memory.readText(text, length) : undefined;
      return 0;
    },
    "[method]outgoing-request.path-with-query"(self: number, out: number) {
      layouts.optionalString.store(guest, out, get(self).pathWithQuery);
    },
    "[method]outgoing-request.set-path-with-query"(
      self: number,
      isSome: number,
      text: number,
      length: number,
    ) {
      get(self).pathWithQuery = isSome ? memory.readText(text, length) : undefined;
      return 0;
    },
    "[constructor]request-options": () => handles.add(new RequestOptions()),
  };
  for (const name of TIMEOUTS) {
    imports[`[method]request-options.${name}`] = (self: number, out: number) =>
      layouts.optionalDuration.store(guest, out, timeouts(self).get(name));
    imports[`[method]request-options.set-${name}`] = (
      self: number,
      isSome: number,
      duration: bigint,
    ) => {
      timeouts(self).set(name, isSome ? duration : undefined);
      return 0;
    };
  }
  return imports;
};
