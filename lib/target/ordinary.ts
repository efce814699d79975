import { INSPECT, isUniversal, type Fn, type Key } from '../util/index.js';

/** What `await`, `JSON.stringify`, logging and the language's own protocols call. */
const PROTOCOL = new Set<Key>([
  'then',
  'toJSON',
  'toString',
  'toLocaleString',
  'valueOf',
  INSPECT,
  Symbol.toPrimitive,
  Symbol.hasInstance,
  Symbol.iterator,
  Symbol.asyncIterator,
]);

/** Whether a method is the object's own business, and so is decorated without being asked for by name. */
export const isOrdinary = (key: Key, method: Fn): boolean => !PROTOCOL.has(key) && !isUniversal(method, key);
