// Results and failures that one caller cannot share with another.

import { fail } from '../errors/index.js';
import type { Subject } from '../index.js';
import { findProperty, isFunction, isGenerator, isObject, isPromise, read } from '../util/index.js';
import { builtInOf } from './key/built-ins.js';

/** How many values of a result are looked at, nearest first, so that a large one costs no more. */
const MAX_VALUES = 200;

const ITERATOR_METHODS = new Set(['next', 'return', 'throw']);

/** Throws if a method's result is a generator, whose work comes only after the call. */
export function refuseGenerator(result: unknown, { name }: Subject, problem: string): void {
  if (isGenerator(result)) fail('INVALID_TARGET', name, `${problem}. Return an array instead.`);
}

function isUsedUpByReading(value: object, type: string): boolean {
  const has = (key: string | symbol): boolean => key in value && isFunction(findProperty(value, key)?.value);
  // A file to write to, a socket or a logger is there to be used again. A transform that nothing reads yet is not.
  if (has('write') && has('end')) return has('_transform') && read(value, 'readableFlowing') !== true;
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

/** Whether a result can be read only once, as an iterator, a readable stream or a `Response` can. */
export const isSingleUse = (result: unknown): boolean => holds(result, isUsedUpByReading);

export const holdsPromise = (result: unknown): boolean => holds(result, isPromise);

const isAbortedSignal = (value: unknown): boolean =>
  isObject(value) && 'addEventListener' in value && read(value, 'aborted') === true;

/** Whether an argument is a signal that was aborted, or has one as its `signal`. */
export function isAborted(argument: unknown): boolean {
  try {
    return isObject(argument) && (isAbortedSignal(argument) || isAbortedSignal(read(argument, 'signal')));
  } catch {
    return false; // A getter's error must not take the place of the run's.
  }
}
