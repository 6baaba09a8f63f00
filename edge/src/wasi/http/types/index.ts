/** `wasi:http/types`, whose resources have a file each in this folder. */

import type { Interface } from "../../../abi/guest.ts";
import * as layouts from "../../../abi/layouts.ts";
import { bodies } from "./bodies.ts";
import { fields } from "./fields.ts";
import { incomingRequest } from "./incoming-request.ts";
import { incomingResponse } from "./incoming-response.ts";
import { outgoingRequest } from "./outgoing-request.ts";
import { outgoingResponse } from "./outgoing-response.ts";

export const types: Interface = (guest) => ({
  ...fields(guest),
  ...bodies(guest),
  ...incomingRequest(guest),
  ...outgoingResponse(guest),
  ...outgoingRequest(guest),
  ...incomingResponse(guest),
  // A stream that fails does not say why in any way that the runtimes share.
  "http-error-code": (_error: number, out: number) =>
    layouts.optionalErrorCode.store(guest, out, undefined),
});
