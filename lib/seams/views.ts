import { findMethod, findProperty, isFunction, isObject, read, type Fn, type Key } from '../util/index.js';
import { isNamespace } from './modules.js';

/** Under this key, a view made by any copy of the package gives its `Viewer`. */
export const VIEWER = Symbol.for('decorator-registry/viewer');

export interface Viewer {
  /** Tells it from what a mock answers for every key. */
  readonly brand: symbol;
  /** The object on which methods run. */
  real(): object;
}

/** The object under a view, or the value itself. */
export function realObject<T>(value: T): T | object {
  const viewer = isObject(value) ? (read(value, VIEWER) as Viewer | undefined) : undefined;
  return viewer?.brand === VIEWER ? viewer.real() : value;
}

/** Whether a getter stands for a module's export, so that a function which it gives is a method. */
export const isExport = (object: object, key: Key): boolean =>
  Object.hasOwn(object, key) && isNamespace(object);

/** `findMethod`, which finds a function that is exported through a getter too. It runs no other getter. */
export function methodOrExport(object: object, key: Key): Fn | undefined {
  if (!findProperty(object, key)?.get) return findMethod(object, key);
  const value = isExport(object, key) ? read(object, key) : undefined;
  return isFunction(value) ? value : undefined;
}
