import { isObject } from '../util/reflect.js';
import { byIdentity, partsOf, type Parts } from './key.js';

// In memory, a key's parts are hashed and compared as they are. Joining them would double the cost of a hit.

/** What tells a call's entry from others: a lone primitive as it is, or else the parts of a key. */
export type CallKey = Parts | string | number | bigint | boolean | symbol | null | undefined;

/** Unknown to callers, so that they cannot pick arguments that crowd one slot. */
const SEED = (Math.random() * 2 ** 32) | 0;

export function callKeyOf(values: readonly unknown[]): CallKey {
  const value = values[0];
  const isLone = values.length === 1 && !isObject(value) && !Object.is(value, -0);
  return isLone ? (value as CallKey) : partsOf(values, byIdentity);
}

function mix(hash: number, bits: number): number {
  const product = Math.imul(hash ^ bits, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function hashOf(parts: Parts): number {
  let hash = SEED;
  for (const part of parts) {
    if (typeof part === 'number' && part === (part | 0)) {
      hash = mix(hash, part);
    } else if (part !== null) {
      const text = typeof part === 'string' ? part : String(part);
      for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i) + (i << 16));
    }
  }
  return hash >> 1; // A small integer on every engine.
}

/** Where a key stands in a Map. Different keys may share a slot. */
export const slotOf = (key: CallKey): unknown => (isObject(key) ? hashOf(key) : key);

/** For two keys of one slot. */
export function isSameKey(a: CallKey, b: CallKey): boolean {
  if (!isObject(a) || !isObject(b)) return isObject(a) === isObject(b);
  return a.length === b.length && a.every((part, i) => part === b[i]);
}
