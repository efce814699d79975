// The values in a store, which docs/cache-format.md describes. What a release wrote, every later one must read.

import { defaultStringifyOperations, parse, stringify } from 'devalue';
import { DecoratorError, type Subject } from '../../index.js';
import { isObject, isString } from '../../util/index.js';
import type { Terms } from '../freshness.js';
import { bytesOf } from '../key/built-ins.js';
import { IN_MEMORY } from '../key/identity.js';
import { partsOf, type KeyRules } from '../key/parts.js';
import { isSameParts } from '../key/slot.js';
import { describe } from './keys.js';

const VERSION = 1;

/** How far ahead of this machine's clock another's may be, in milliseconds. */
const CLOCK_TOLERANCE = 5000;

/** One result. Times are milliseconds since the epoch, and `null` is for ever. */
export interface StoredResult {
  readonly expires: number | null;
  /** In devalue's format. */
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

const BY_TYPE: KeyRules = { identify: describe, quote: IN_MEMORY.quote, maxItems: IN_MEMORY.maxItems };

/** devalue would store a view's whole buffer, and with it whatever else is in there. */
const operations: Partial<typeof defaultStringifyOperations> = {
  viewInfo(view) {
    const info = defaultStringifyOperations.viewInfo(view);
    if (info.byteLength === info.bufferByteLength) return info;
    return {
      ...info,
      buffer: bytesOf(view).slice().buffer,
      byteOffset: 0,
      bufferByteLength: info.byteLength,
    };
  },
};

/** Throws unless the result would come back as it is. */
export function encodeValue(result: unknown, { name }: Subject): string {
  let cause: unknown;
  try {
    const text = stringify(result, undefined, { operations });
    // devalue refuses much, but silently turns a Buffer or a subclass of Map into its base class.
    if (isSameParts(partsOf([parse(text)], BY_TYPE), partsOf([result], BY_TYPE))) return text;
  } catch (error) {
    cause = error;
  }
  const problem =
    'the result would not come back from the store as it is. Return plain data, not class instances or functions.';
  throw new DecoratorError('INVALID_ARGUMENT', `${name}: ${problem}`, { cause });
}

/** The value in a box, or nothing if it is corrupt. */
export function decodeValue({ value }: StoredResult): [unknown] | undefined {
  try {
    return [parse(value)];
  } catch {
    return undefined;
  }
}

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
