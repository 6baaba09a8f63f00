/** The resources `outgoing-response` and `response-outparam`: the guest's answer. */

import type { Interface } from "../../../abi/guest.ts";
import { Resource } from "../../../abi/handles.ts";
import { isWorkerd } from "../../../runtime.ts";
import { isNamed } from "../../../web/headers.ts";
import { Fields } from "./fields.ts";
import { OutgoingMessage } from "./outgoing-message.ts";

export class OutgoingResponse extends OutgoingMessage {
  status = 200;

  toResponse(): Response {
    const body = this.content();
    if (!isWorkerd) return new Response(body, { status: this.status, headers: this.headers });
    // Without `encodeBody`, workerd would pack again a body that has a Content-Encoding.
    const init = { status: this.status, encodeBody: "manual" };
    const response = new Response(body, init);
    // It takes headers faster one by one than as a list, and writes the length of a body itself.
    const { headers } = response;
    for (const [name, value] of this.headers) {
      if (body === null || !isNamed(name, "content-length")) headers.append(name, value);
    }
    return response;
  }
}

export class ResponseOutparam extends Resource {
  /** It is given `undefined` if the guest answers with an error code. */
  readonly set: (response: OutgoingResponse | undefined) => void;

  constructor(set: ResponseOutparam["set"]) {
    super();
    this.set = set;
  }
}

export const outgoingResponse: Interface = ({ handles }) => {
  const get = (handle: number): OutgoingResponse => handles.get(handle, OutgoingResponse);
  return {
    "[constructor]outgoing-response": (headers: number) =>
      handles.add(new OutgoingResponse(handles.take(headers, Fields))),
    "[method]outgoing-response.headers": (self: number) =>
      handles.add(new Fields(get(self).headers)),
    "[method]outgoing-response.status-code": (self: number) => get(self).status,
    "[method]outgoing-response.set-status-code"(self: number, status: number) {
      const isRefused = status < 200 || status > 599;
      if (!isRefused) get(self).status = status;
      return isRefused;
    },
    "[static]response-outparam.set"(outparam: number, isError: number, response: number) {
      const answer = isError ? undefined : handles.take(response, OutgoingResponse).seal();
      handles.take(outparam, ResponseOutparam).set(answer);
    },
  };
};
