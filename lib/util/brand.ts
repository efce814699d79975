import { isObject } from './reflect.js';

/**
 * `instanceof` for a class that may be loaded twice (as ESM and as CommonJS): instances of either copy
 * inherit `brand`. Subclasses keep the ordinary test.
 */
export const isInstance = (type: Function, brand: symbol, value: unknown): boolean =>
  isObject(value) &&
  (Object.hasOwn(type.prototype, brand) ? brand in value : type.prototype.isPrototypeOf(value));
