import { inThisFlow, isPromise, isThenable } from './promises.js';
import { apply, isFunction, keysOf, read, type Fn, type Key } from './reflect.js';

const ignore = (): void => {};

/** Makes `derived[key]` lead to the extra of the original promise. */
function forward(key: Key, promise: Promise<unknown>, derived: Promise<unknown>): void {
  // A caller who takes the outcome from an extra, as a promise or in a callback, may never look at `derived`.
  const markHandled = (): void => void derived.then(undefined, ignore);

  function callExtra(...args: unknown[]): unknown {
    const result: unknown = apply(read(promise, key) as Fn, promise, args);
    if (args.some(isFunction) || (result !== promise && isThenable(result))) markHandled();
    return result === promise ? derived : result;
  }

  Reflect.defineProperty(derived, key, {
    configurable: true,
    enumerable: Object.getOwnPropertyDescriptor(promise, key)?.enumerable,
    get(): unknown {
      const extra = read(promise, key);
      if (isThenable(extra)) markHandled();
      return isFunction(extra) ? Object.assign(callExtra, extra) : extra;
    },
    set(value: unknown): void {
      Reflect.set(promise, key, value);
    },
  });
}

/** `promise.then(...)`, with the extras that the promise has, such as `abort()` or `json()`. */
export function thenWithExtras(
  promise: Promise<unknown>,
  onResult: Fn | undefined,
  onError?: Fn,
): Promise<unknown> {
  return withExtrasOf(
    promise,
    promise.then(onResult && inThisFlow(onResult), onError && inThisFlow(onError)),
  );
}

/** Node tracks every promise in symbols, which `derived` has too. zone.js keeps a promise's very state in strings. */
const isBookkeeping = (key: Key, derived: object): boolean =>
  typeof key === 'symbol' ? Object.hasOwn(derived, key) : key.startsWith('__zone_symbol__');

/** Gives `derived` the extras of `source`, if both are promises. */
export function withExtrasOf<T>(source: unknown, derived: T): T {
  if (!isPromise(source) || !isPromise(derived)) return derived;
  const isPlain = Object.getPrototypeOf(source) === Promise.prototype;
  for (const key of isPlain ? Reflect.ownKeys(source) : keysOf(source)) {
    if (!isBookkeeping(key, derived) && !(key in Promise.prototype)) forward(key, source, derived);
  }
  return derived;
}
