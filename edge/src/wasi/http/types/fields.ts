/** The resource `fields`: headers and trailers. */

import { OK } from "../../../abi/canonical.ts";
import type { Interface } from "../../../abi/guest.ts";
import { Resource } from "../../../abi/handles.ts";
import * as layouts from "../../../abi/layouts.ts";
import { type Entry, isNamed } from "../../../web/headers.ts";

/** Names and values are not checked here: the library has done so, and `Headers` will again. */
export class Fields extends Resource {
  entries: Entry[];
  readonly isMutable: boolean;

  constructor(entries: Entry[], isMutable = false) {
    super();
    this.entries = entries;
    this.isMutable = isMutable;
  }

  values(name: string): string[] {
    const wanted = name.toLowerCase();
    return this.entries.filter(([other]) => isNamed(other, wanted)).map(([, value]) => value);
  }

  replace(name: string, values: string[]): void {
    const unwanted = name.toLowerCase();
    this.entries = this.entries.filter(([other]) => !isNamed(other, unwanted));
    for (const value of values) this.entries.push([name, value]);
  }
}

export const fields: Interface = (guest) => {
  const { handles, memory } = guest;
  const get = (handle: number): Fields => handles.get(handle, Fields);

  function change(self: number, out: number, apply: (fields: Fields) => void): void {
    const { isMutable } = get(self);
    if (isMutable) apply(get(self));
    layouts.unitOrHeaderError.store(guest, out, isMutable ? OK : { error: { tag: "immutable" } });
  }

  return {
    "[constructor]fields": () => handles.add(new Fields([], true)),
    "[static]fields.from-list"(address: number, length: number, out: number) {
      const entries = layouts.headerEntries.read(guest, address, length);
      layouts.resourceOrHeaderError.store(guest, out, { ok: new Fields(entries, true) });
    },
    "[method]fields.clone": (self: number) => handles.add(new Fields([...get(self).entries], true)),
    "[method]fields.entries"(self: number, out: number) {
      layouts.headerEntries.store(guest, out, get(self).entries);
    },
    "[method]fields.get"(self: number, name: number, nameLength: number, out: number) {
      layouts.headerValues.store(guest, out, get(self).values(memory.readText(name, nameLength)));
    },
    "[method]fields.has": (self: number, name: number, nameLength: number) =>
      get(self).values(memory.readText(name, nameLength)).length > 0,
    "[method]fields.set"(
      self: number,
      name: number,
      nameLength: number,
      list: number,
      count: number,
      out: number,
    ) {
      const values = layouts.headerValues.read(guest, list, count);
      change(self, out, (fields) => fields.replace(memory.readText(name, nameLength), values));
    },
    "[method]fields.delete"(self: number, name: number, nameLength: number, out: number) {
      change(self, out, (fields) => fields.replace(memory.readText(name, nameLength), []));
    },
    "[method]fields.append"(
      self: number,
      name: number,
      nameLength: number,
      value: number,
      length: number,
      out: number,
    ) {
      const text = layouts.headerValue.read(guest, value, length);
      change(self, out, (fields) => fields.entries.push([memory.readText(name, nameLength), text]));
    },
  };
};
