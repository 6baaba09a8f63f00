/** `wasi:http/outgoing-handler`, over the runtime's `fetch`. */

import type { Interface } from "../../abi/guest.ts";
import * as layouts from "../../abi/layouts.ts";
import { FutureIncomingResponse } from "./types/incoming-response.ts";
import { OutgoingRequest, RequestOptions } from "./types/outgoing-request.ts";

function send(url: string, request: OutgoingRequest): FutureIncomingResponse {
  const connection = new AbortController();
  const response = request
    .toRequestInit()
    .then((init) => fetch(url, { ...init, signal: connection.signal }));
  // A fetch that has failed reads no more, and the guest must not wait to write to it.
  const stopUpload = (): void => request.outflow.end("cancelled");
  response.catch(stopUpload);
  return new FutureIncomingResponse(response, () => {
    connection.abort();
    stopUpload();
  });
}

export const outgoingHandler: Interface = (guest) => ({
  handle(handle: number, hasOptions: number, options: number, out: number) {
    if (hasOptions) guest.handles.take(options, RequestOptions);
    const request = guest.handles.take(handle, OutgoingRequest).seal();
    const url = request.url();
    layouts.resourceOrErrorCode.store(
      guest,
      out,
      url ? { ok: send(url, request) } : { error: { tag: "HTTP-request-URI-invalid" } },
    );
  },
});
