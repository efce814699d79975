import type { PlainFactory, SharedFactory } from '../types.js';
import { isFunction, named, type Fn } from '../util/reflect.js';
import { show } from '../util/text.js';
import { fail } from './errors.js';

const SHARED = Symbol.for('decorator-registry/shared');

export const isShared = (factory: Fn): boolean => SHARED in factory;

/** Marks a factory of our own making as shared. */
export const share = <F extends Function>(factory: F): F => Object.assign(factory, { [SHARED]: true });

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
  // A copy, since the same factory may be in use elsewhere without sharing.
  return share(named(factory.name, (next: Fn, context: unknown) => factory(next, context)));
}
