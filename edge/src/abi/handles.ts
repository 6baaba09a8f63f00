/** The table of the resources that an instance holds, such as requests, streams and timers. */

export abstract class Resource {
  /** Whether it outlives a request. Only the standard streams do, which libc opens once. */
  get isLasting(): boolean {
    return false;
  }

  /** Called when the guest drops its handle, or the instance is discarded. */
  drop(): void {}
}

export type ResourceClass<T extends Resource> = abstract new (...args: never[]) => T;

export class Handles {
  // The component model never uses the handle 0.
  readonly #table: (Resource | undefined)[] = [undefined];
  readonly #free: number[] = [];

  add(resource: Resource): number {
    const handle = this.#free.pop() ?? this.#table.length;
    this.#table[handle] = resource;
    return handle;
  }

  /** Looks up a handle that the guest lends. */
  get<T extends Resource>(handle: number, type: ResourceClass<T>): T {
    const resource = this.#table[handle];
    if (resource instanceof type) return resource;
    throw new TypeError(`the handle ${handle} is no ${type.name}`);
  }

  /** Removes a handle that the guest gives away. */
  take<T extends Resource>(handle: number, type: ResourceClass<T>): T {
    const resource = this.get(handle, type);
    this.#table[handle] = undefined;
    this.#free.push(handle);
    return resource;
  }

  /** Whether the guest still holds something that belongs to a request. */
  holdsRequestResources(): boolean {
    return this.#table.some((resource) => resource !== undefined && !resource.isLasting);
  }

  /** Stops every timer, fetch and stream of an instance that will not run again. */
  dropAll(): void {
    for (const resource of this.#table.splice(1)) resource?.drop();
    this.#free.length = 0;
  }
}
