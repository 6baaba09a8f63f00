/** `wasi:cli/environment`: a Worker's vars and secrets. */

import type { Env, Interface } from "../../abi/guest.ts";
import * as layouts from "../../abi/layouts.ts";

/** It has the library believe the headers of `web/client.ts`, unless the user's vars say otherwise. */
const DEFAULTS = { MINT_CLIENT_FROM: "edge" };

/** A var may be any JSON. A binding is an instance of some class, and is no variable. */
function asText(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  if (typeof value !== "object" || value === null) return undefined;
  const isJson = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  return isJson ? JSON.stringify(value) : undefined;
}

function variables(env: Env): [string, string][] {
  return Object.entries({ ...DEFAULTS, ...env }).flatMap(([name, value]): [string, string][] => {
    const text = asText(value);
    return text === undefined ? [] : [[name, text]];
  });
}

export const environment: Interface = (guest) => ({
  "get-environment": (out: number) => layouts.environment.store(guest, out, variables(guest.env)),
  "get-arguments": (out: number) => layouts.strings.store(guest, out, []),
  "initial-cwd": (out: number) => layouts.optionalString.store(guest, out, undefined),
});
