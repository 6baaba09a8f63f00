/**
 * Binds SQLite's values to a D1 statement.
 *
 * D1 binds every JavaScript number as a REAL, which rounds a large integer, makes `7 / ?` a
 * division of fractions, and stores `1.0` in a TEXT column. So an integer is sent as text, and its
 * placeholder is wrapped in a cast.
 */

import type { SqlValue } from "../abi/layouts.ts";
import type { D1Database, D1Statement, D1Value } from "./bindings.ts";

/** A placeholder, or else a comment or a quoted text, in which a `?` is none. */
const TOKEN = /\?(\d*)|--[^\n]*|\/\*.*?(?:\*\/|$)|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]/gs;

interface Bound {
  value: D1Value;
  cast?: "INTEGER" | "REAL";
}

function bound(parameter: SqlValue): Bound {
  switch (parameter.tag) {
    case "null":
      return { value: null };
    case "integer":
      return { value: String(parameter.value), cast: "INTEGER" };
    case "real":
      // JSON has no infinity, and SQLite reads a number that is too large as one.
      return Math.abs(parameter.value) === Number.POSITIVE_INFINITY
        ? { value: `${Math.sign(parameter.value)}e999`, cast: "REAL" }
        : { value: parameter.value };
    case "text":
      return { value: parameter.value };
    case "blob":
      return { value: Array.from(parameter.value) };
  }
}

export function prepare(database: D1Database, text: string, parameters: SqlValue[]): D1Statement {
  const all = parameters.map(bound);
  let highest = 0;
  const withCasts = text.replace(TOKEN, (token, digits?: string) => {
    if (digits === undefined) return token;
    const number = digits === "" ? highest + 1 : Number(digits);
    highest = Math.max(highest, number);
    const cast = all[number - 1]?.cast;
    // The plus takes away the cast's affinity, which a parameter does not have in a comparison.
    return cast ? `(+CAST(${token} AS ${cast}))` : token;
  });
  return database.prepare(withCasts).bind(...all.map(({ value }) => value));
}
