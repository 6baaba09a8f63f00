#!/usr/bin/env node
/** The command that turns a component into a folder to deploy as a Worker. */

import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { check } from "./check.ts";
import { coreModule } from "./component.ts";
import { checkLimit, LIMIT_NAMES, type Limits } from "./limits.ts";

const USAGE = `usage: mint-wasi APP.wasm FOLDER [options]

Writes worker.js, host.js and core.wasm to FOLDER. worker.js is the Worker's main module.

  --max-instances N   requests served at once (32, or fewer for a large app)
  --max-queue N       requests that may wait for an instance (1024)
  --max-wait MS       how long each of those may wait (25000)
  --max-growth BYTES  growth of its memory after which an instance is dropped (8388608)
  --max-idle N        instances kept between requests; 0 keeps none (32)`;

function flagOf(limit: string): string {
  return limit.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

function mainModule(limits: Limits): string {
  return `// Written by the mint-wasi command, which overwrites it.
import core from "./core.wasm";
import { createHandler } from "./host.js";

export default { fetch: createHandler(core, ${JSON.stringify(limits)}) };
`;
}

async function writeWorker(wasm: string, folder: string, limits: Limits): Promise<void> {
  if (resolve(wasm) === resolve(folder, "core.wasm")) {
    throw new Error("it would be overwritten; choose another folder");
  }
  const { bytes, module } = await coreModule(new Uint8Array(await readFile(wasm)));
  check(module);
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, "core.wasm"), bytes);
  await writeFile(join(folder, "host.js"), await readFile(new URL("host.js", import.meta.url)));
  await writeFile(join(folder, "worker.js"), mainModule(limits));
}

async function main(): Promise<void> {
  const options: Record<string, { type: "string" | "boolean" }> = { help: { type: "boolean" } };
  for (const name of LIMIT_NAMES) options[flagOf(name)] = { type: "string" };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  const [wasm, folder, ...others] = positionals;
  if (!wasm || !folder || others.length > 0)
    throw new Error(`give one file and one folder\n\n${USAGE}`);

  const limits: Limits = {};
  for (const name of LIMIT_NAMES) {
    const text = values[flagOf(name)];
    if (text === undefined) continue;
    limits[name] = checkLimit(name, text === "" ? Number.NaN : Number(text), `--${flagOf(name)}`);
  }
  await writeWorker(wasm, folder, limits).catch((error: Error) => {
    throw new Error(`${wasm}: ${error.message}`);
  });
}

main().catch((error: Error) => {
  console.error(`mint-wasi: ${error.message}`);
  process.exitCode = 1;
});
