import { classOf, isFunction, isObject, lineage, read, type Fn } from './reflect.js';

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  isObject(value) && isFunction((value as PromiseLike<unknown>).then);

/** Whether this is the `Promise.prototype` that the engine made, in any realm and whatever has become of the global. */
function isNativePrototype(prototype: object): boolean {
  const type = classOf(prototype);
  return type?.name === 'Promise' && /^function Promise\(\) {\s*\[native code]/.test(String(type));
}

// zone.js replaces the global `Promise` and patches the native `then`. So a `then` is known by where it comes from.
function hasPromiseThen(value: object, then: unknown): boolean {
  if (then === Promise.prototype.then) return true;
  if (!isFunction(then)) return false;
  const native = lineage(Object.getPrototypeOf(value)).find(isNativePrototype);
  return native !== undefined && read(native, 'then') === then;
}

/**
 * A real promise, of any realm: its work has begun, so watching it starts nothing.
 * A query builder, or a subclass with its own `then`, is a thenable but no promise.
 */
export const isPromise = (value: unknown): value is Promise<unknown> =>
  isObject(value) && hasPromiseThen(value, (value as PromiseLike<unknown>).then);

interface Globals {
  Zone?: unknown;
  process?: { getBuiltinModule?(name: string): { AsyncLocalStorage: { bind(fn: Fn): Fn } } };
}

/**
 * For a callback of `then` that goes on with a call. zone.js runs all that are due in the async flow of the first,
 * which would give this call another's transaction or scope.
 */
export function inThisFlow<F extends Fn>(callback: F): F {
  const globals = globalThis as Globals;
  if (globals.Zone === undefined) return callback;
  return (globals.process?.getBuiltinModule?.('async_hooks').AsyncLocalStorage.bind(callback) ??
    callback) as F;
}
