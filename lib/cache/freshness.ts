import { flows } from '../seams/index.js';

/** What decides whether a kept result may be served, in memory and in a store. */
export interface Terms {
  /** Until when it is fresh. `null` is for ever. */
  readonly expires: number | null;
  /** Until when it may be served while a run refreshes it. `null` is for ever. */
  readonly staleUntil: number | null;
  /** That of the async flow that made it. */
  readonly signature: string;
}

/** Stands for the scoped decorators and skips of this async flow. It is `''` where there are none. */
export const currentSignature = (): string => flows.current?.signature() ?? '';

const orNever = (time: number): number | null => (time === Infinity ? null : time);

/** The terms of a result that arrives at `time`. */
export const termsFrom = (time: number, ttl: number, stale: number, signature: string): Terms => ({
  expires: orNever(time + ttl),
  staleUntil: orNever(time + ttl + stale),
  signature,
});

/** What a result is to a caller. `undefined` is a miss. */
export function freshnessOf(
  terms: Terms,
  signature: string,
  clock: () => number,
): 'fresh' | 'stale' | undefined {
  // The caller's scoped decorators may be ones that this result's run would have reached.
  if (signature !== '' && signature !== terms.signature) return undefined;
  if (terms.expires === null) return 'fresh';
  const time = clock();
  if (time < terms.expires) return 'fresh';
  return time < (terms.staleUntil ?? Infinity) ? 'stale' : undefined;
}
