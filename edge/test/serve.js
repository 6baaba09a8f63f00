// @ts-check
/**
 * Serves a folder that the command wrote, on workerd and on loopback, until it is killed.
 *
 *     node test/serve.js FOLDER PORT [OPTIONS]
 *
 * OPTIONS is JSON with more of miniflare's options, such as `kvNamespaces` or `bindings`.
 */

import { join } from "node:path";
import { Miniflare } from "miniflare";

const [folder = ".", port = "0", options = "{}"] = process.argv.slice(2);

const miniflare = new Miniflare({
  modulesRoot: folder,
  modules: [
    { type: "ESModule", path: join(folder, "worker.js") },
    { type: "ESModule", path: join(folder, "host.js") },
    { type: "CompiledWasm", path: join(folder, "core.wasm") },
  ],
  compatibilityDate: "2026-04-01",
  compatibilityFlags: ["enable_request_signal"],
  host: "127.0.0.1",
  // Miniflare's own entry Worker rewrites URLs and packs replies, so the port goes straight to ours.
  unsafeDirectSockets: [{ host: "127.0.0.1", port: Number(port) }],
  // It would otherwise download a sample of `request.cf`.
  cf: false,
  ...JSON.parse(options),
});
await miniflare.ready;
