import {
  classOf,
  isAsyncFunction,
  isClass,
  isFunction,
  isObject,
  lineage,
  read,
  type Fn,
  type Key,
} from './reflect.js';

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

/** What is called: the part of a `Subject` that says where its method is. */
interface Called {
  readonly owner: object;
  readonly key: Key;
  readonly kind: string;
}

/** Whether the method of this call is written with `async`, so that its callers count on a promise. */
export function isAsyncCall({ owner, key, kind }: Called, receiver: unknown): boolean {
  if (kind === 'get' || kind === 'set') return false;
  if (key === 'call' && isAsyncFunction(owner)) return true;
  // A call may have no receiver, or one that has only borrowed the method.
  const holder = kind === 'method' && isClass(owner) ? (owner as Fn).prototype : owner;
  return isAsyncFunction(read(isObject(receiver) && key in receiver ? receiver : holder, key));
}

/** Throws, or rejects if the method is `async`: its callers may well have nothing but a `.catch()`. */
export function refuseCall(error: unknown, called: Called, receiver: unknown): Promise<never> {
  if (isAsyncCall(called, receiver)) return Promise.reject(error);
  throw error;
}

/** A promise of `result` if the method is `async`, for when something else answers in its place. */
export const answerCall = (result: unknown, called: Called, receiver: unknown): unknown =>
  !isPromise(result) && isAsyncCall(called, receiver) ? Promise.resolve(result) : result;
