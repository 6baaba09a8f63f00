/** The limits that keep an app within a Worker's 128 MB. */

export interface Limits {
  /**
   * The most requests that are served at once, each by an instance of its own. The default is 32,
   * or as many new instances as fit in 64 MiB if that is fewer.
   */
  maxInstances?: number;
  /** The most requests that wait for an instance. One more gets a 503. The default is 1024. */
  maxQueue?: number;
  /** The milliseconds that a request may wait before it gets a 503. The default is 25,000. */
  maxWait?: number;
  /** An instance whose memory has grown by more bytes is not used again. The default is 8 MiB. */
  maxGrowth?: number;
  /** The most instances that are kept for later. With 0, each request gets a new one. */
  maxIdle?: number;
}

export const DEFAULT_LIMITS: Required<Limits> = {
  maxInstances: 32,
  maxQueue: 1024,
  maxWait: 25_000,
  maxGrowth: 8 << 20,
  maxIdle: 32,
};

export const LIMIT_NAMES = Object.keys(DEFAULT_LIMITS) as (keyof Limits)[];

/** Throws unless `value` will do for the limit `name`, which the user knows as `label`. */
export function checkLimit(name: keyof Limits, value: number, label: string = name): number {
  const least = name === "maxInstances" ? 1 : 0;
  if (Number.isInteger(value) && value >= least && value < 2 ** 31) return value;
  throw new RangeError(`${label} must be a whole number from ${least} to ${2 ** 31 - 1}`);
}
