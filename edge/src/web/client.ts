/** The client's address, as far as the runtime vouches for it. */

import { isBun, isDeno, isWorkerd } from "../runtime.ts";

/** `info` is the second argument that the runtime gave to the `fetch` handler. */
export type ClientAddress = (request: Request, info: unknown) => string | undefined;

interface WorkersRequest extends Request {
  cf?: { clientIp?: string; colo?: string };
}

interface DenoInfo {
  remoteAddr?: { hostname?: string };
}

interface BunServer {
  requestIP?(request: Request): { address: string } | null;
}

export const runtimesClientAddress: ClientAddress = (request, info) => {
  if (isDeno) return (info as DenoInfo | undefined)?.remoteAddr?.hostname;
  if (isBun) return (info as BunServer | undefined)?.requestIP?.(request)?.address;
  if (!isWorkerd) return undefined;
  // Cloudflare's network names its data centre, and overwrites `CF-Connecting-IP`. A workerd that
  // is self-hosted passes on whatever the client wrote there, and gives the socket's peer instead.
  const { cf } = request as WorkersRequest;
  return cf?.colo ? (request.headers.get("cf-connecting-ip") ?? undefined) : cf?.clientIp;
};
