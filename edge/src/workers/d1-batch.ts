/**
 * Runs queries as one D1 batch, and gives what SQLite would.
 *
 * A batch gives each row as a JSON object. That merges columns of the same name, moves those whose
 * name is a number to the front, and rounds integers beyond 2^53. None of it may pass unseen.
 */

import type { Query, SqlValue, Table } from "../abi/layouts.ts";
import type { D1Database, D1Row, D1Statement, D1Value } from "./bindings.ts";
import { prepare } from "./d1-parameters.ts";

/** D1's own count takes in the rows that triggers and cascades change. */
const CHANGES = "SELECT changes() AS changes";

export async function runBatch(database: D1Database, queries: Query[]): Promise<Table[]> {
  const answers = await database.batch(queries.flatMap((query) => statements(database, query)));
  const nextRows = (): D1Row[] => answers.shift()?.results ?? [];
  const results = queries.map(({ verb }) => ({
    rows: nextRows(),
    changes: verb.tag === "change" ? Number(nextRows()[0]?.changes) : 0,
  }));
  const doubt = results.map(({ rows }) => findDoubt(rows)).find((doubt) => doubt !== undefined);
  if (doubt === undefined) return results.map(({ rows, changes }) => plainTable(rows, changes));
  if (queries.every(({ verb }) => verb.tag === "read")) return readExactly(database, queries);
  throw new Error(`the statements took effect, but their rows cannot be read: ${doubt}`);
}

function statements(database: D1Database, { text, parameters, verb }: Query): D1Statement[] {
  // In a subquery, SQLite gives a column whose name is taken another one, such as `id:1`.
  if (verb.tag === "read") return [prepare(database, `SELECT * FROM (${text})`, parameters)];
  const statement = prepare(database, text, parameters);
  return verb.tag === "change" ? [statement, database.prepare(CHANGES)] : [statement];
}

/** Says why the rows may not be as SQLite gave them, and what to do about it. */
function findDoubt(rows: D1Row[]): string | undefined {
  const columns = Object.keys(rows[0] ?? {});
  for (const column of columns) {
    if (columns.length > 1 && /^\d+$/.test(column)) {
      return `D1 loses the place of the column ${column}; give it a name with AS`;
    }
    if (rows.some((row) => mayBeRounded(row[column]))) {
      return (
        `D1 rounds a number beyond 2^53, as in the column ${column}; give it as ` +
        `CAST(${column} AS TEXT), or read it with a SELECT of its own`
      );
    }
  }
  return undefined;
}

function mayBeRounded(value: D1Value | undefined): boolean {
  return typeof value === "number" && Math.abs(value) >= 2 ** 53 && Math.abs(value) <= 2 ** 63;
}

function plainTable(rows: D1Row[], changes: number): Table {
  return {
    columns: originalNames(Object.keys(rows[0] ?? {})),
    rows: rows.map((row) => Object.values(row).map(plainValue)),
    changes: BigInt(changes),
  };
}

/** JSON does not tell `2.0` from `2`. The library reads either into a float or an integer. */
function plainValue(value: D1Value): SqlValue {
  if (value === null) return { tag: "null" };
  if (typeof value === "string") return { tag: "text", value };
  if (typeof value !== "number") return { tag: "blob", value: Uint8Array.from(value) };
  return Number.isSafeInteger(value)
    ? { tag: "integer", value: BigInt(value) }
    : { tag: "real", value };
}

/** Takes the `:1` off a name that a subquery has made unique. */
function originalNames(names: string[]): string[] {
  const taken = new Set(names.map((name) => name.toLowerCase()));
  return names.map((name) => {
    const stem = name.replace(/:\d+$/, "");
    return taken.has(stem.toLowerCase()) ? stem : name;
  });
}

/** Reads again, in one batch, with names of our own for the columns and with integers as text. */
async function readExactly(database: D1Database, queries: Query[]): Promise<Table[]> {
  const names = await Promise.all(queries.map((query) => columnNames(database, query)));
  const answers = await database.batch(
    queries.map(({ text, parameters }, at) =>
      prepare(database, exactQuery(text, names[at] ?? []), parameters),
    ),
  );
  return answers.map(({ results }, at) => ({
    columns: originalNames(names[at] ?? []),
    rows: results.map((row) => Object.values(row).map(exactValue)),
    changes: 0n,
  }));
}

async function columnNames(database: D1Database, { text, parameters }: Query): Promise<string[]> {
  const statement = prepare(database, `SELECT * FROM (${text}) LIMIT 0`, parameters);
  return (await statement.raw({ columnNames: true }))[0];
}

/** An integer and a text each get a letter in front, which tells the two apart. */
function exactQuery(text: string, names: string[]): string {
  const columns = names.map((_name, at) => `c${at}`);
  const marked = columns.map(
    (column) =>
      `CASE typeof(${column}) WHEN 'integer' THEN 'i' || ${column} ` +
      `WHEN 'text' THEN 't' || ${column} ELSE ${column} END AS ${column}`,
  );
  // Materialising keeps an expression such as `random()` from being evaluated at each mention.
  return `WITH mint_rows(${columns.join()}) AS MATERIALIZED (${text}) SELECT ${marked.join()} FROM mint_rows`;
}

function exactValue(value: D1Value): SqlValue {
  if (typeof value === "number") return { tag: "real", value };
  if (typeof value !== "string") return plainValue(value);
  const rest = value.slice(1);
  return value.startsWith("i")
    ? { tag: "integer", value: BigInt(rest) }
    : { tag: "text", value: rest };
}
