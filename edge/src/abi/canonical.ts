/**
 * How the component model's canonical ABI lays each kind of WIT type out in memory. `layouts.ts`
 * composes these, so no other file holds an offset.
 */

import type { Guest } from "./guest.ts";
import type { Resource } from "./handles.ts";

export interface Layout<T> {
  readonly size: number;
  readonly align: number;
  store(guest: Guest, at: number, value: T): void;
  load(guest: Guest, at: number): T;
}

export type ValueOf<L> = L extends Layout<infer T> ? T : never;

function alignUp(offset: number, align: number): number {
  return Math.ceil(offset / align) * align;
}

/** The `_` of a result, and the payload of a case that has none. */
export const unit: Layout<undefined> = { size: 0, align: 1, store() {}, load: () => undefined };

export const u8: Layout<number> = {
  size: 1,
  align: 1,
  store: ({ memory }, at, value) => memory.storeU8(at, value),
  load: ({ memory }, at) => memory.loadU8(at),
};

export const bool: Layout<boolean> = {
  size: 1,
  align: 1,
  store: ({ memory }, at, value) => memory.storeU8(at, Number(value)),
  load: ({ memory }, at) => memory.loadU8(at) !== 0,
};

export const u16: Layout<number> = {
  size: 2,
  align: 2,
  store: ({ memory }, at, value) => memory.numbers.setUint16(at >>> 0, value, true),
  load: ({ memory }, at) => memory.numbers.getUint16(at >>> 0, true),
};

export const u32: Layout<number> = {
  size: 4,
  align: 4,
  store: ({ memory }, at, value) => memory.storeU32(at, value),
  load: ({ memory }, at) => memory.loadU32(at),
};

export const u64: Layout<bigint> = {
  size: 8,
  align: 8,
  store: ({ memory }, at, value) => memory.numbers.setBigUint64(at >>> 0, value, true),
  load: ({ memory }, at) => memory.numbers.getBigUint64(at >>> 0, true),
};

export const s64: Layout<bigint> = {
  size: 8,
  align: 8,
  store: ({ memory }, at, value) => memory.numbers.setBigInt64(at >>> 0, value, true),
  load: ({ memory }, at) => memory.numbers.getBigInt64(at >>> 0, true),
};

export const f64: Layout<number> = {
  size: 8,
  align: 8,
  store: ({ memory }, at, value) => memory.numbers.setFloat64(at >>> 0, value, true),
  load: ({ memory }, at) => memory.numbers.getFloat64(at >>> 0, true),
};

/** `own<T>`: the guest gets a new handle. We are never handed one in memory. */
export const own: Layout<Resource> = {
  size: 4,
  align: 4,
  store: ({ memory, handles }, at, resource) => memory.storeU32(at, handles.add(resource)),
  load() {
    throw new TypeError("an owned handle cannot be loaded");
  },
};

/** Anything that is an address and a length. */
export function slice<T>(
  store: Layout<T>["store"],
  read: (guest: Guest, address: number, length: number) => T,
): Layout<T> & { read: typeof read } {
  return {
    size: 8,
    align: 4,
    store,
    load: (guest, at) => read(guest, guest.memory.loadU32(at), guest.memory.loadU32(at + 4)),
    read,
  };
}

export const string = slice<string>(
  ({ memory }, at, text) => memory.storeText(at, text),
  ({ memory }, address, length) => memory.readText(address, length),
);

/** `list<u8>`. */
export const bytes = slice<Uint8Array>(
  ({ memory }, at, value) => memory.storeBytes(at, value),
  ({ memory }, address, length) => memory.readBytes(address, length),
);

/** A list that is an argument comes as two numbers, which its `read` takes. */
export function list<T>(item: Layout<T>): ReturnType<typeof slice<T[]>> {
  return slice<T[]>(
    (guest, at, values) => {
      const address = guest.memory.allocate(values.length * item.size, item.align);
      let next = address;
      for (const value of values) {
        item.store(guest, next, value);
        next += item.size;
      }
      guest.memory.storeSlice(at, address, values.length);
    },
    (guest, address, length) => {
      const values: T[] = [];
      for (let index = 0; index < length; index++) {
        values.push(item.load(guest, address + index * item.size));
      }
      return values;
    },
  );
}

/** `tuple<A, B>`. */
export function pair<A, B>(first: Layout<A>, second: Layout<B>): Layout<[A, B]> {
  const offset = alignUp(first.size, second.align);
  const align = Math.max(first.align, second.align);
  return {
    size: alignUp(offset + second.size, align),
    align,
    store(guest, at, value) {
      first.store(guest, at, value[0]);
      second.store(guest, at + offset, value[1]);
    },
    load: (guest, at) => [first.load(guest, at), second.load(guest, at + offset)],
  };
}

type Layouts = Record<string, Layout<unknown>>;

export function record<F extends Layouts>(fields: F): Layout<{ [N in keyof F]: ValueOf<F[N]> }> {
  let end = 0;
  const placed = Object.entries(fields).map(([name, layout]) => {
    const offset = alignUp(end, layout.align);
    end = offset + layout.size;
    return { name, layout, offset };
  });
  const align = Math.max(...placed.map(({ layout }) => layout.align));
  return {
    size: alignUp(end, align),
    align,
    store(guest, at, value) {
      for (const { name, layout, offset } of placed) layout.store(guest, at + offset, value[name]);
    },
    load(guest, at) {
      const loaded = placed.map(({ name, layout, offset }) => [
        name,
        layout.load(guest, at + offset),
      ]);
      return Object.fromEntries(loaded);
    },
  };
}

/** Variants, options and results are one byte that numbers the case, and then its payload. */
function tagged(payloads: Layout<unknown>[]): { size: number; align: number; offset: number } {
  const align = Math.max(...payloads.map((payload) => payload.align));
  const largest = Math.max(...payloads.map((payload) => payload.size));
  return { size: alignUp(align + largest, align), align, offset: align };
}

export type Variant<C extends Layouts> = {
  [N in keyof C & string]: undefined extends ValueOf<C[N]>
    ? { tag: N; value?: ValueOf<C[N]> }
    : { tag: N; value: ValueOf<C[N]> };
}[keyof C & string];

export function variant<C extends Layouts>(cases: C): Layout<Variant<C>> {
  const tags = Object.keys(cases);
  const payloads = Object.values(cases);
  const { size, align, offset } = tagged(payloads);
  return {
    size,
    align,
    store(guest, at, { tag, value }) {
      const index = tags.indexOf(tag);
      guest.memory.storeU8(at, index);
      payloads[index]?.store(guest, at + offset, value);
    },
    load(guest, at) {
      const index = guest.memory.loadU8(at);
      return { tag: tags[index], value: payloads[index]?.load(guest, at + offset) } as Variant<C>;
    },
  };
}

export function option<T>(some: Layout<T>): Layout<T | undefined> {
  const { size, align, offset } = tagged([some]);
  return {
    size,
    align,
    store(guest, at, value) {
      guest.memory.storeU8(at, value === undefined ? 0 : 1);
      if (value !== undefined) some.store(guest, at + offset, value);
    },
    load: (guest, at) => (guest.memory.loadU8(at) ? some.load(guest, at + offset) : undefined),
  };
}

export type Result<T, E> = { ok: T } | { error: E };

/** The success of a `result<_, E>`. */
export const OK = { ok: undefined };
/** The failure of a `result<T>`. */
export const FAILED = { error: undefined };

export function result<T, E>(ok: Layout<T>, error: Layout<E>): Layout<Result<T, E>> {
  const { size, align, offset } = tagged([ok, error]);
  return {
    size,
    align,
    store(guest, at, value) {
      guest.memory.storeU8(at, "ok" in value ? 0 : 1);
      if ("ok" in value) ok.store(guest, at + offset, value.ok);
      else error.store(guest, at + offset, value.error);
    },
    load: (guest, at) =>
      guest.memory.loadU8(at)
        ? { error: error.load(guest, at + offset) }
        : { ok: ok.load(guest, at + offset) },
  };
}
