import { findProperty, isFunction, isObject, read, type Key } from './reflect.js';

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  isObject(value) && isFunction((value as PromiseLike<unknown>).then);

/**
 * A real promise, of any realm: its work has begun, so watching it starts nothing.
 * A query builder, or a subclass with its own `then`, is a thenable but no promise.
 */
export function isPromise(value: unknown): value is Promise<unknown> {
  if (!isThenable(value)) return false;
  const { then } = value;
  return then === Promise.prototype.then || /^function then\(\) {\s*\[native code]/.test(String(then));
}

/** Whether the method is written with `async`, so that its callers count on a promise. */
export function isAsyncMethod(receiver: unknown, key: Key): boolean {
  const method: unknown = findProperty(Object(receiver), key)?.value;
  return isFunction(method) && read(method, Symbol.toStringTag) === 'AsyncFunction';
}

/** Throws, or rejects if the method is `async`: its callers may well have nothing but a `.catch()`. */
export function refuse(error: unknown, receiver: unknown, key: Key): Promise<never> {
  if (isAsyncMethod(receiver, key)) return Promise.reject(error);
  throw error;
}

/** A promise of `result` if the method is `async`, for when something else answers in its place. */
export const answer = (result: unknown, receiver: unknown, key: Key): unknown =>
  isAsyncMethod(receiver, key) ? Promise.resolve(result) : result;
