// The stored format, which docs/cache-format.md describes. What a release wrote, every later one must read.

import { parse, stringify } from 'devalue';
import { DecoratorError, type Subject } from '../index.js';
import { isObject, isString } from '../util/reflect.js';
import { nameOf } from '../util/text.js';
import { keyOf, type Identify } from './key.js';

const VERSION = 1;

export interface StoredResult {
  /** Milliseconds since the epoch. */
  readonly expires: number | null;
  /** In devalue's format. */
  readonly value: string;
}

/** The results of every method for one key. */
export type Results = Readonly<Record<string, StoredResult>>;

const describe: Identify = (value) =>
  typeof value === 'object' ? `an instance of ${nameOf(value)}` : `a ${typeof value}`;

const refuseArgument: Identify = (value) => {
  const problem = `${describe(value)} means nothing to another process. Give a \`key\` function that returns plain data.`;
  throw new DecoratorError('INVALID_ARGUMENT', `cache(): ${problem}`);
};

export const entryKey = (name: string, values: readonly unknown[]): string =>
  `${encodeURIComponent(name)}:${keyOf(values, refuseArgument)}`;

export const generationKey = (name: string): string => `${encodeURIComponent(name)}:generation`;

export const resultKey = ({ kind, name }: Subject): string => `${kind} ${name}`;

export function encodeValue(result: unknown, { name }: Subject): string {
  let cause: unknown;
  try {
    const text = stringify(result);
    // devalue refuses much, but silently turns a Buffer or a subclass of Map into its base class.
    if (keyOf([parse(text)], describe) === keyOf([result], describe)) return text;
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

export const encodeEntry = (generation: string | null, results: Results): string =>
  JSON.stringify({ version: VERSION, generation, results });

function isFresh(result: unknown): boolean {
  if (!isObject(result)) return false;
  const { expires, value } = result as StoredResult;
  return isString(value) && (expires === null || Date.now() < expires);
}

/** An entry's fresh results. None if it is corrupt, of another version, or from before the last `clear()`. */
export function decodeEntry(text: unknown, generation: string | null): Results {
  if (!isString(text)) return {};
  try {
    const entry = JSON.parse(text);
    if (entry.version !== VERSION || entry.generation !== generation) return {};
    return Object.fromEntries(
      Object.entries<StoredResult>(entry.results).filter(([, result]) => isFresh(result)),
    );
  } catch {
    return {};
  }
}
