/** Whether this package can run a core module, and if not, what its author should change. */

import { Guest } from "./abi/guest.ts";
import { resolver } from "./imports.ts";

const HANDLER = /^wasi:http\/incoming-handler@0\.2\.\d+#handle$/;
const P3_HANDLER = /wasi:http\/handler@0\.3/;

/** The likely source of an import that we lack, by the start of its name. */
const SOURCES: [RegExp, string][] = [
  [
    /^wasi:filesystem\//,
    "There is no file system here. If the app uses `Store` or `Sql`, turn on mint-wasi's feature " +
      "`workers`. If it serves a folder of the host with `Files`, embed the folder instead. " +
      "Otherwise look for `std::fs`, in the app or in a crate such as rusqlite, tempfile or dotenvy.",
  ],
  [
    /^wasi:sockets\//,
    "There are no sockets here. Look for `std::net`, or a crate such as tokio or a database " +
      "driver, and call other services with mint-wasi's `fetch`.",
  ],
  [
    /^(spin|fermyon):|^wasi:config\//,
    "This comes from mint-wasi's feature `spin`, or from a crate such as spin-sdk. Use `Env`, " +
      "`Store` and `Sql`, with the feature `workers` in place of `spin`.",
  ],
  [
    /^wasi:keyvalue\//,
    "This comes from mint-wasi's feature `keyvalue` or `spin`, or from the crate spin-sdk. Use " +
      "`Store`, with the feature `workers` in place of those.",
  ],
  [
    /^mint:workers\//,
    "This comes from the feature `workers` of another version of mint-wasi. Use the same " +
      "version of the crate and of this package.",
  ],
  [
    /^wasi_snapshot_preview1$/,
    "This comes from the target wasm32-wasip1, which cargo-component uses. Build with " +
      "`cargo build --target wasm32-wasip2`.",
  ],
  [
    /^wasi:.*@0\.3|^\$root$/,
    "This is WASI 0.3, from a crate such as wasip3 or spin-sdk 7. Only WASI 0.2 is supplied.",
  ],
  [
    /^__wbindgen|^wbg$/,
    "This comes from the crate wasm-bindgen, which cannot be used in a component.",
  ],
];

const UNKNOWN_SOURCE =
  "This comes from a `wit_bindgen::generate!` or an `extern` block, in the app or in one of its crates.";

/** Whether a module is the app, and not one of the adapters that a component has beside it. */
export function exportsHandler(module: WebAssembly.Module): boolean {
  return WebAssembly.Module.exports(module).some(
    ({ name }) => HANDLER.test(name) || P3_HANDLER.test(name),
  );
}

/** Gives the name of the module's handler. Throws an error with the remedy if it cannot run. */
export function check(module: WebAssembly.Module): string {
  const names = WebAssembly.Module.exports(module).map(({ name }) => name);
  if (names.some((name) => P3_HANDLER.test(name))) {
    throw new Error(
      "the component is built for WASI 0.3, and only 0.2 is supplied here. Build it without " +
        "mint-wasi's feature `p3`; its source stays the same.",
    );
  }
  const handler = names.find((name) => HANDLER.test(name));
  if (!handler) {
    throw new Error(
      "the module does not export wasi:http/incoming-handler. Does the app have an `h!` table?",
    );
  }
  const missing = missingImports(module);
  if (missing.length > 0) {
    throw new Error(
      ["the component has imports that are not supplied here.", ...missing].join("\n\n"),
    );
  }
  return handler;
}

/** Gives a paragraph for each likely source: its interfaces with their functions, and the remedy. */
function missingImports(module: WebAssembly.Module): string[] {
  const resolve = resolver(new Guest({}));
  const bySource = new Map<string, Map<string, string[]>>();
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    if (resolve(from, name)) continue;
    const source = SOURCES.find(([start]) => start.test(from))?.[1] ?? UNKNOWN_SOURCE;
    const interfaces = bySource.get(source) ?? new Map<string, string[]>();
    interfaces.set(from, [...(interfaces.get(from) ?? []), name.replace(/^\[.*?\]/, "")]);
    bySource.set(source, interfaces);
  }
  return Array.from(bySource, ([source, interfaces]) => {
    const lines = Array.from(interfaces, ([from, names]) => `  ${from}: ${names.join(", ")}`);
    return [...lines, source].join("\n");
  });
}
