import type { Given } from './given.js';

interface Table<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The value under `key` in a Map or WeakMap, made and stored first if there is none. */
export function obtain<K, V>(table: Table<K, V>, key: K, make: () => Given<V>): V {
  let value = table.get(key);
  if (value === undefined) table.set(key, (value = make()));
  return value;
}
