import { fail } from '../errors/index.js';
import type { Subject } from '../target/index.js';
import { isFunction, show, type Fn } from '../util/index.js';
import type { IfTold, Telling } from './effects.js';
import { markedDecorator, markMaker, marksOf } from './marks.js';
import { factoryOf } from './reference.js';
import type { PlainFactory, Returned, SharedFactory } from './types.js';

/**
 * Makes a factory run once for all receivers, so that it costs no memory per instance.
 * Its wrapper passes `this` on itself, and its context has no `instance`.
 *
 * @example
 * const timed = shared((next, { name }) => function (...args) {
 *   console.time(name);
 *   try { return next.apply(this, args); } finally { console.timeEnd(name); }
 * });
 */
// `any` where nothing can be inferred, so that a decorator written on its own fits every method.
export function shared<Args extends unknown[] = any[], Result = any, Receiver = any, Out = never>(
  factory: (
    next: (this: Receiver, ...args: Args) => Result,
    context: Subject,
  ) => (this: Receiver, ...args: Args) => Out | Returned<Result>,
  ...none: IfTold<Out, Result>
): Telling<Args, Result, Receiver, Out>;
/** Makes a factory run once for all receivers. A generic factory gives a generic decorator. */
export function shared<Args extends unknown[] = any[], Result = any, Receiver = any>(
  factory: SharedFactory<Args, Result, Receiver>,
): PlainFactory<Args, Result, Receiver>;
export function shared(factory: Fn): Fn {
  if (!isFunction(factory)) {
    fail(
      'INVALID_DECORATOR',
      'shared()',
      `expected a factory, got ${show(factory)}. Pass (next) => wrapper.`,
    );
  }
  return markedDecorator(
    factory.name,
    { ...marksOf(factory), isShared: true },
    factoryOf(factory, 'shared()'),
  );
}
markMaker(shared);
