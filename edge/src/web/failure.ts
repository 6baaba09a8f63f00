/** From what `fetch` throws to WASI's kinds of failure. */

import type { ErrorCode } from "../abi/layouts.ts";

/** No standard names these failures, so each runtime's codes and words are listed. */
const KINDS: [RegExp, ErrorCode][] = [
  [/ECONNREFUSED|connection ?refused/i, { tag: "connection-refused" }],
  [
    /ENOTFOUND|EAI_AGAIN|dns (error|lookup)/i,
    { tag: "DNS-error", value: { rcode: undefined, "info-code": undefined } },
  ],
  [/HEADERS_TIMEOUT|BODY_TIMEOUT|TimeoutError/, { tag: "HTTP-response-timeout" }],
  [/ETIMEDOUT|CONNECT_TIMEOUT|timed out/i, { tag: "connection-timeout" }],
  [/EHOSTUNREACH|ENETUNREACH|unreachable/i, { tag: "destination-IP-unroutable" }],
  [/CERT_|_CERT|certificate/i, { tag: "TLS-certificate-error" }],
  [/ERR_SSL|\bTLS\b|corrupt message/i, { tag: "TLS-protocol-error" }],
  [/NotCapable|ACCESS_DENIED|bad port|not permitted/i, { tag: "HTTP-request-denied" }],
  [/too many subrequests/i, { tag: "connection-limit-reached" }],
  [/HPE_|HTTPParserError|Malformed_HTTP|invalid HTTP/i, { tag: "HTTP-protocol-error" }],
  [
    /ECONNRESET|EPIPE|UND_ERR_SOCKET|connection (lost|reset|closed)/i,
    { tag: "connection-terminated" },
  ],
  [/invalid URL|parse URL|cannot load/i, { tag: "HTTP-request-URI-invalid" }],
  [/method/i, { tag: "HTTP-request-method-invalid" }],
];

/** Node.js and Deno keep the reason in a chain of causes. */
function describe(error: unknown, depth = 0): string {
  if (!(error instanceof Error)) return String(error);
  const code = "code" in error && typeof error.code === "string" ? ` (${error.code})` : "";
  const cause = error.cause && depth < 4 ? `: ${describe(error.cause, depth + 1)}` : "";
  return `${error.name}: ${error.message}${code}${cause}`;
}

export function errorCode(error: unknown): ErrorCode {
  // The guest logs this text, and the query of a URL may hold a secret.
  const text = describe(error).replace(/https?:\/\/\S+/g, "<address>");
  return KINDS.find(([words]) => words.test(text))?.[1] ?? { tag: "internal-error", value: text };
}
