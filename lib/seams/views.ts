import { isObject, read } from '../util/index.js';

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
