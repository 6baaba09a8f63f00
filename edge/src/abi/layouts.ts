/**
 * The layout of every compound type that crosses into an instance, as its WIT declares it. The
 * order of cases and fields is the WIT's, and must stay so.
 */

import {
  bool,
  bytes,
  f64,
  type Layout,
  list,
  option,
  own,
  pair,
  record,
  result,
  s64,
  string,
  u8,
  u16,
  u32,
  u64,
  unit,
  type ValueOf,
  variant,
} from "./canonical.ts";
import { headerValue } from "./header-value.ts";

export { bytes, string };
export const optionalString = option(string);
export const optionalResource = option(own);
export const strings = list(string);

// wasi:io

export const handles = list(u32);
export const indexes = list(u32);

const streamError = variant({ "last-operation-failed": own, closed: unit });
export type StreamError = ValueOf<typeof streamError>;

export const bytesOrStreamError = result(bytes, streamError);
export const countOrStreamError = result(u64, streamError);
export const unitOrStreamError = result(unit, streamError);

// wasi:cli, wasi:clocks and wasi:random

export const environment = list(pair(string, string));
export const datetime = record({ seconds: u64, nanoseconds: u32 });
export const seed = pair(u64, u64);

// wasi:http

/** The cases of `method`, before its last one, which is `other(string)`. */
export const METHODS = [
  "GET",
  "HEAD",
  "POST",
  "PUT",
  "DELETE",
  "CONNECT",
  "OPTIONS",
  "TRACE",
  "PATCH",
];
/** The cases of `scheme`, before its last one, which is `other(string)`. */
export const SCHEMES = ["http", "https"];

/** A variant of well-known names and `other(string)`, which is one string to us. */
function named(known: string[]): Layout<string> {
  const cases = variant({
    ...Object.fromEntries(known.map((name) => [name, unit])),
    other: string,
  });
  return {
    ...cases,
    store(guest, at, name) {
      const index = known.indexOf(name);
      if (index < 0) cases.store(guest, at, { tag: "other", value: name });
      else u8.store(guest, at, index);
    },
    load: (guest, at) => known[u8.load(guest, at)] ?? cases.load(guest, at).value,
  };
}

export const method = named(METHODS);
export const optionalScheme = option(named(SCHEMES));

const fieldSize = record({ "field-name": option(string), "field-size": option(u32) });

const errorCode = variant({
  "DNS-timeout": unit,
  "DNS-error": record({ rcode: option(string), "info-code": option(u16) }),
  "destination-not-found": unit,
  "destination-unavailable": unit,
  "destination-IP-prohibited": unit,
  "destination-IP-unroutable": unit,
  "connection-refused": unit,
  "connection-terminated": unit,
  "connection-timeout": unit,
  "connection-read-timeout": unit,
  "connection-write-timeout": unit,
  "connection-limit-reached": unit,
  "TLS-protocol-error": unit,
  "TLS-certificate-error": unit,
  "TLS-alert-received": record({ "alert-id": option(u8), "alert-message": option(string) }),
  "HTTP-request-denied": unit,
  "HTTP-request-length-required": unit,
  "HTTP-request-body-size": option(u64),
  "HTTP-request-method-invalid": unit,
  "HTTP-request-URI-invalid": unit,
  "HTTP-request-URI-too-long": unit,
  "HTTP-request-header-section-size": option(u32),
  "HTTP-request-header-size": option(fieldSize),
  "HTTP-request-trailer-section-size": option(u32),
  "HTTP-request-trailer-size": fieldSize,
  "HTTP-response-incomplete": unit,
  "HTTP-response-header-section-size": option(u32),
  "HTTP-response-header-size": fieldSize,
  "HTTP-response-body-size": option(u64),
  "HTTP-response-trailer-section-size": option(u32),
  "HTTP-response-trailer-size": fieldSize,
  "HTTP-response-transfer-coding": option(string),
  "HTTP-response-content-coding": option(string),
  "HTTP-response-timeout": unit,
  "HTTP-upgrade-failed": unit,
  "HTTP-protocol-error": unit,
  "loop-detected": unit,
  "configuration-error": unit,
  "internal-error": option(string),
});
export type ErrorCode = ValueOf<typeof errorCode>;

const headerError = variant({ "invalid-syntax": unit, forbidden: unit, immutable: unit });
export type HeaderError = ValueOf<typeof headerError>;

export { headerValue };
export const headerValues = list(headerValue);
export const headerEntries = list(pair(string, headerValue));
export const resourceOrHeaderError = result(own, headerError);
export const unitOrHeaderError = result(unit, headerError);

export const optionalDuration = option(u64);
export const optionalErrorCode = option(errorCode);
export const resourceOrFailure = result(own, unit);
export const resourceOrErrorCode = result(own, errorCode);
export const unitOrErrorCode = result(unit, errorCode);
export const futureResponse = option(result(resourceOrErrorCode, unit));
export const futureTrailers = option(result(result(option(own), errorCode), unit));

// mint:workers

export const unitOrMessage = result(unit, string);
export const boolOrMessage = result(bool, string);
export const valueOrMessage = result(option(bytes), string);

const page = record({ keys: list(string), cursor: option(string) });
export type Page = ValueOf<typeof page>;
export const pageOrMessage = result(page, string);

const sqlValue = variant({ null: unit, integer: s64, real: f64, text: string, blob: bytes });
export type SqlValue = ValueOf<typeof sqlValue>;

const verb = variant({ read: unit, change: unit, other: unit });
const query = record({ text: string, parameters: list(sqlValue), verb });
export type Query = ValueOf<typeof query>;
export const queries = list(query);

const table = record({ columns: list(string), rows: list(list(sqlValue)), changes: u64 });
export type Table = ValueOf<typeof table>;
export const tablesOrMessage = result(list(table), string);
