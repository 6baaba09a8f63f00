/** Between a runtime's `Headers` and the lists that the guest sees. */

import { isBun, isDeno, isWorkerd } from "../runtime.ts";

export type Entry = [name: string, value: string];

/** The library believes these two, so only this package may write them. */
const CLIENT_ADDRESS = "mint-client-address";
const CLIENT_SCHEME = "mint-client-scheme";

/** A quoted cookie value, which stays as it is, or the comma before another `name=`. */
const COOKIE_SEAM = /(="[^";]*")|, (?=[\w!#$%&'*+.^`|~-]+=)/g;

/** The codings that the runtime's `fetch` unpacks. */
const UNPACKED =
  isWorkerd || isDeno
    ? /^(gzip|br)$/
    : isBun
      ? /^(gzip|deflate|br|zstd)$/i
      : /^((x-gzip|gzip|deflate|br|zstd)(\s*,\s*|$))+$/i;

export function find(entries: Entry[], lowerCaseName: string): string | undefined {
  return entries.find(([name]) => isNamed(name, lowerCaseName))?.[1];
}

export function isNamed(name: string, lowerCaseName: string): boolean {
  return name.length === lowerCaseName.length && name.toLowerCase() === lowerCaseName;
}

/** The headers of a client's request. `Host` is left out, as it is the authority. */
export function fromClient(headers: Headers, scheme: string, address: string | undefined): Entry[] {
  const entries: Entry[] = [];
  for (const entry of headers) {
    const [name, value] = entry;
    if (name === "host" || name === CLIENT_ADDRESS || name === CLIENT_SCHEME) continue;
    entries.push(name === "cookie" && isWorkerd ? [name, separateCookies(value)] : entry);
  }
  entries.push([CLIENT_SCHEME, scheme]);
  if (address !== undefined) entries.push([CLIENT_ADDRESS, address]);
  return entries;
}

/** workerd joins repeated `Cookie` headers with a comma, where the others use a semicolon. */
function separateCookies(joined: string): string {
  return joined.replace(COOKIE_SEAM, (_seam, quoted?: string) => quoted ?? "; ");
}

/** The headers of a fetch, without those that a proxy would pass on from `fromClient`. */
export function toUpstream(entries: Entry[]): Entry[] {
  return entries.filter(
    ([name]) => !isNamed(name, CLIENT_ADDRESS) && !isNamed(name, CLIENT_SCHEME),
  );
}

/** `fetch` unpacks a body but leaves the headers that describe the packed one, so those go. */
export function fromUpstream(headers: Headers): Entry[] {
  const entries = [...headers];
  if (!UNPACKED.test(headers.get("content-encoding") ?? "")) return entries;
  return entries.filter(([name]) => name !== "content-encoding" && name !== "content-length");
}
