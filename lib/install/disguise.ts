import { apply, PROMISIFIED, type Fn } from '../util/index.js';

/** What the `reflect-metadata` package adds to `Reflect`, if it is loaded. */
interface MetadataApi {
  getOwnMetadataKeys?(of: object): unknown[];
  getOwnMetadata(key: unknown, of: object): unknown;
  defineMetadata(key: unknown, value: unknown, of: object): void;
}

/**
 * Makes `fn` pass for the original: in name, length, own properties, kind (async or not) and metadata.
 * What the original offers to `util.promisify` would lead past the decorators, so that is left out.
 */
export function disguise(fn: Fn, original: Fn): Fn {
  const descriptors = Object.getOwnPropertyDescriptors(original);
  Reflect.deleteProperty(descriptors, PROMISIFIED);
  // A view shows its `prototype` as configurable, which a function's own cannot become.
  if (descriptors.prototype) Object.assign(descriptors.prototype, { configurable: false, enumerable: false });
  Object.setPrototypeOf(fn, Object.getPrototypeOf(original));
  Object.defineProperties(fn, descriptors);
  const metadata = Reflect as unknown as MetadataApi;
  for (const key of metadata.getOwnMetadataKeys?.(original) ?? []) {
    metadata.defineMetadata(key, metadata.getOwnMetadata(key, original), fn);
  }
  return fn;
}

/** A promisified function never throws: when a decorator refuses the call, it rejects. */
export const rejecting = (fn: Fn): Fn =>
  function promisified(this: unknown, ...args: unknown[]): unknown {
    try {
      return apply(fn, this, args);
    } catch (error) {
      return Promise.reject(error);
    }
  };
