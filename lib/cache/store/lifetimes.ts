import type { Settings } from '../settings.js';

const MINUTE = 60_000;
const WEEK = 7 * 24 * 60 * MINUTE;

/** How long the keys beside the entries live, in milliseconds. */
export class Lifetimes {
  /** Has to outlive the entries that it invalidates, also those of a slow run or of an earlier, longer `ttl`. */
  readonly generation: number;
  /** That of the longest-lived result so far, stale time included. */
  #longest: number;

  constructor({ ttl, fixedTtl, stale }: Settings) {
    this.generation = Math.max(WEEK, 2 * (fixedTtl + stale));
    this.#longest = typeof ttl === 'number' ? ttl + stale : 0;
  }

  /** A stamp takes its results with it, so it lives much longer than they do. But it always ends. */
  get tagStamp(): number {
    const longest = this.#longest;
    return longest > 0 && longest < Infinity ? Math.max(MINUTE, 10 * longest) : WEEK;
  }

  /** There is only one, and every result goes with it. */
  get unclearedStamp(): number {
    return Math.max(WEEK, this.tagStamp);
  }

  noteResult(lifetime: number): void {
    if (lifetime > this.#longest) this.#longest = lifetime;
  }
}
