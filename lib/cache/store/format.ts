// The values in a store, which docs/cache-format.md describes. What a release wrote, every later one must read.

import { isObject, isString } from '../../util/index.js';
import type { Terms } from '../freshness.js';

const VERSION = 1;

/** How far ahead of this machine's clock another's may be, in milliseconds. */
const CLOCK_TOLERANCE = 5000;

/** One result. Times are milliseconds since the epoch, and `null` is for ever. */
export interface StoredResult {
  readonly expires: number | null;
  /** As `Codec` writes it. */
  readonly value: string;
  /** When its run began. */
  readonly began?: number | undefined;
  readonly staleUntil?: number | null | undefined;
  /** The stamps of its tags, as they were before its run. */
  readonly stamps?: string | undefined;
  readonly uncleared?: string | undefined;
  readonly signature?: string | undefined;
}

/** An entry's results, by the names that `fields.ts` gives them. */
export type Results = Record<string, StoredResult>;

/** A stored result's terms. */
export function termsOf({ expires, staleUntil = expires, signature = '' }: StoredResult): Terms {
  return { expires, staleUntil, signature };
}

/** When a result is of no more use, not even stale. */
export const endOf = (result: StoredResult): number => termsOf(result).staleUntil ?? Infinity;

/** The text of an entry. */
export const encodeEntry = (generation: string | null, results: Results): string =>
  JSON.stringify({ version: VERSION, generation, results });

function isAlive(result: StoredResult): boolean {
  if (!isObject(result) || !isString(result.value) || result.expires === undefined) return false;
  const time = Date.now();
  // If it is from the future, the clock has been set back, and its age is unknown.
  return time < endOf(result) && (result.began ?? 0) < time + CLOCK_TOLERANCE;
}

/** An entry's fresh and stale results. None if it is corrupt, of another version, or from before a `clear()`. */
export function decodeEntry(text: unknown, generation: string | null): Results {
  if (!isString(text)) return {};
  try {
    const entry = JSON.parse(text);
    if (entry.version !== VERSION || entry.generation !== generation) return {};
    return Object.fromEntries(
      Object.entries<StoredResult>(entry.results).filter(([, result]) => isAlive(result)),
    );
  } catch {
    return {};
  }
}
