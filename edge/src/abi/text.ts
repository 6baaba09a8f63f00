/** UTF-8. */

const encoder = new TextEncoder();
// A byte-order mark is part of a key or a value, and the decoder would otherwise drop it.
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function encodeText(text: string): Uint8Array<ArrayBuffer> {
  return encoder.encode(text);
}

export function decodeText(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}
