/** What differs between the JavaScript runtimes. */

const userAgent = globalThis.navigator?.userAgent ?? "";

export const isWorkerd = userAgent === "Cloudflare-Workers";
export const isDeno = userAgent.startsWith("Deno/");
export const isBun = userAgent.startsWith("Bun/");

/** JavaScript Promise Integration, by which a blocking call in WebAssembly awaits a promise. */
interface Jspi {
  Suspending: new (call: (...args: never[]) => Promise<unknown>) => WebAssembly.ImportValue;
  promising<A extends unknown[]>(call: (...args: A) => void): (...args: A) => Promise<void>;
}

/** Throws if the runtime lacks it. */
export function jspi(): Jspi {
  if ("Suspending" in WebAssembly && "promising" in WebAssembly) {
    return WebAssembly as unknown as Jspi;
  }
  throw new Error(
    "mint-wasi needs JavaScript Promise Integration (WebAssembly.Suspending), which this " +
      "runtime lacks. Use a current workerd, or Deno 2.9, Bun 1.5, Node.js 26 or later.",
  );
}
