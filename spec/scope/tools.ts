import { AsyncResource } from 'node:async_hooks';
import { scoped } from 'decorator-registry/scope';

/** Opens a scope, and gives a function that runs its callback in it: `inScope((decorator) => ...)`. */
export function openScope(setUp = (_decorator) => {}) {
  return scoped((decorator) => {
    setUp(decorator);
    return AsyncResource.bind((run) => run(decorator));
  });
}

/** An open scope with one decorator. */
export const scopeWith = (target, factory) => openScope((decorator) => decorator(target).set(factory));

/** A decorator whose state shows in the result: `x` becomes `x1`, then `x2`. */
export function counting(next) {
  let count = 0;
  return (...args) => `${next(...args)}${++count}`;
}

export const asyncTag =
  (label) =>
  (next) =>
  async (...args) =>
    `${label}(${await next(...args)})`;
