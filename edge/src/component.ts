/** Takes the app's core module out of a component, as JavaScript runtimes run only core modules. */

import { exportsHandler } from "./check.ts";

type Bytes = Uint8Array<ArrayBuffer>;

const MAGIC = [0x00, 0x61, 0x73, 0x6d];
/** The magic number, a version and a layer. */
const PREAMBLE_SIZE = 8;
const LAYER_OFFSET = 6;
const CORE_MODULE_SECTION = 1;

/** Each section is one byte for its kind, its size in LEB128, and its contents. */
function* sections(component: Bytes): Generator<{ kind: number; contents: Bytes }> {
  let at = PREAMBLE_SIZE;
  function take(count: number): Bytes {
    if (!(at + count <= component.length)) throw new Error("the component is cut short");
    at += count;
    return component.subarray(at - count, at);
  }
  const nextByte = (): number => take(1)[0] ?? 0;

  while (at < component.length) {
    const kind = nextByte();
    let size = 0;
    for (let scale = 1, byte = 0x80; byte & 0x80; scale *= 0x80) {
      byte = nextByte();
      size += (byte & 0x7f) * scale;
    }
    yield { kind, contents: take(size) };
  }
}

/** Gives the module that exports the HTTP handler. A file that is a core module is that one. */
export async function coreModule(
  file: Bytes,
): Promise<{ bytes: Bytes; module: WebAssembly.Module }> {
  if (file.length < PREAMBLE_SIZE || MAGIC.some((byte, at) => file[at] !== byte)) {
    throw new Error("the file is not WebAssembly");
  }
  if (file[LAYER_OFFSET] === 0) return { bytes: file, module: await WebAssembly.compile(file) };
  for (const { kind, contents } of [...sections(file)]) {
    if (kind !== CORE_MODULE_SECTION) continue;
    const module = await WebAssembly.compile(contents);
    if (exportsHandler(module)) return { bytes: contents, module };
  }
  throw new Error(
    "no module of the component exports an HTTP handler. The app needs an `h!` table, and " +
      "must not be composed with other components.",
  );
}
