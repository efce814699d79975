import { fail, isClass, isFunction, read, show } from '../util/index.js';

/** Refuses what cannot be run in an async flow of its own. `example` is for the message. */
export function checkCallback(callback: unknown, subject: string, example: string): void {
  if (!isFunction(callback) || isClass(callback))
    fail('INVALID_ARGUMENT', subject, `expected a callback, got ${show(callback)}. Pass ${example}.`);
  const kind = read(callback, Symbol.toStringTag);
  if (kind !== 'GeneratorFunction' && kind !== 'AsyncGeneratorFunction') return;
  const problem = `a generator would run later, in the async flow of whoever reads it. Pass ${example}, and read the generator in there.`;
  fail('INVALID_ARGUMENT', subject, problem);
}
