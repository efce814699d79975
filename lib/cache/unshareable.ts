// Results that one caller cannot share with another.

import type { Subject } from '../index.js';
import { fail, findProperty, isFunction, isGenerator, isPromise, type Key } from '../util/index.js';
import { builtInOf } from './key/built-ins.js';

/** How many values of a result are looked at, nearest first, so that a large one costs no more. */
const MAX_VALUES = 200;

const ITERATOR_METHODS = new Set(['next', 'return', 'throw']);

/** Returns a method's result, unless it is a generator: every call of such a method would be a miss. */
export function refuseGenerator(result: unknown, { name }: Subject): unknown {
  if (!isGenerator(result)) return result;
  const problem = 'a cached generator would be used up by its first caller. Return an array instead.';
  return fail('INVALID_TARGET', name, problem);
}

function isUsedUpByReading(value: object, type: string): boolean {
  const has = (key: Key): boolean => key in value && isFunction(findProperty(value, key)?.value);
  if (has(Symbol.asyncIterator) || has('getReader') || (has('pipe') && has('on'))) return true;
  if ('bodyUsed' in value && has('arrayBuffer')) return true;
  if (!has('next')) return false;
  // A page of results has a `next` too, beside its data.
  return (
    has(Symbol.iterator) ||
    (type === 'Object' && Object.keys(value).every((key) => ITERATOR_METHODS.has(key)))
  );
}

/** Whether a result passes a test, or is plain data with such a value near its top, as in `{ status, body }`. */
function holds(result: unknown, test: (value: object, type: string) => boolean): boolean {
  if (typeof result !== 'object') return false;
  const values: unknown[] = [result];
  for (const value of values) {
    if (typeof value !== 'object' || !value) continue;
    const type = builtInOf(value);
    if (test(value, type)) return true;
    const room = MAX_VALUES - values.length;
    if (room && type === 'Array') values.push(...(value as unknown[]).slice(0, room));
    if (!room || (type !== 'Object' && type !== 'Null')) continue;
    // By descriptor, so that no getter runs.
    for (const key of Object.keys(value).slice(0, room))
      values.push(Object.getOwnPropertyDescriptor(value, key)?.value);
  }
  return false;
}

/** Whether a result can be read only once, as an iterator, a stream or a `Response` can. */
export const isSingleUse = (result: unknown): boolean => holds(result, isUsedUpByReading);

export const holdsPromise = (result: unknown): boolean => holds(result, isPromise);
