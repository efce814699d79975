import { fail, warnOnce } from '../errors/index.js';
import { isClass, isFunction, isPromise, isThenable, nameOf, read, show } from '../util/index.js';

/** Refuses what cannot be run in an async flow of its own. `example` is for the message. */
export function checkCallback(callback: unknown, subject: string, example: string): void {
  if (!isFunction(callback) || isClass(callback))
    fail('INVALID_ARGUMENT', subject, `expected a callback, got ${show(callback)}. Pass ${example}.`);
  const kind = read(callback, Symbol.toStringTag);
  if (kind !== 'GeneratorFunction' && kind !== 'AsyncGeneratorFunction') return;
  const problem = `a generator would run later, in the async flow of whoever reads it. Pass ${example}, and read the generator in there.`;
  fail('INVALID_ARGUMENT', subject, problem);
}

/** Gives back what a callback returned. A lazy thenable, such as a query builder, runs where it is awaited. */
export function checkResult<Result>(result: Result, subject: string): Result {
  if (!isThenable(result) || isPromise(result)) return result;
  const problem = `the callback returned a thenable (${nameOf(result)}) that may only run once it is awaited, outside ${subject}. Make the callback async, and await it in there. If it is meant to run outside, return it in an object: { query }.`;
  warnOnce(subject, problem);
  return result;
}
