// In memory, a key's parts are hashed and compared as they are. Joining them would double the cost of a hit.

import { isObject } from '../../util/index.js';
import { IN_MEMORY } from './identity.js';
import { partsOf } from './parts.js';
import { isBytes, type Parts } from './text.js';

/** What tells a call's entry from others: a lone primitive as it is, or else the parts of a key. */
export type CallKey = Parts | string | number | bigint | boolean | symbol | null | undefined;

/** Unknown to callers, which makes it harder to pick arguments that crowd one slot. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** V8 hashes a longer string by its length alone, so those of one length would crowd one slot of a Map. */
const MAX_LONE_STRING = 16_383;

/** Whether a call's only argument is its key, and its slot too. */
const canStandAlone = (value: unknown): value is CallKey =>
  typeof value === 'string' ? value.length <= MAX_LONE_STRING : !isObject(value) && !Object.is(value, -0);

/** The key of a list of values, in memory. */
export function callKeyOf(values: readonly unknown[]): CallKey {
  const value = values[0];
  return values.length === 1 && canStandAlone(value) ? value : partsOf(values, IN_MEMORY);
}

function mix(hash: number, bits: number): number {
  const product = Math.imul(hash ^ bits, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Bytes as whole words, which are read four times as fast, and the few that are left over. */
function wordsOf({ buffer, length }: Uint8Array): [words: Int32Array, rest: number] {
  const words = new Int32Array(buffer, 0, length >>> 2);
  return [words, new Uint8Array(buffer, words.byteLength).reduce((rest, byte) => (rest << 8) | byte, 1)];
}

function mixBytes(seed: number, bytes: Uint8Array): number {
  const [words, rest] = wordsOf(bytes);
  let hash = mix(seed, rest);
  for (let i = 0; i < words.length; i++) hash = mix(hash, words[i]!);
  return hash;
}

function isSameBytes(a: Uint8Array, b: Parts[number] | undefined): boolean {
  if (!isBytes(b) || a.length !== b.length) return false;
  const [[words, rest], [otherWords, otherRest]] = [wordsOf(a), wordsOf(b)];
  for (let i = 0; i < words.length; i++) if (words[i] !== otherWords[i]) return false;
  return rest === otherRest;
}

/** Two characters at a time, since each step has to wait for the one before it. */
function mixText(seed: number, text: string): number {
  const { length } = text;
  let hash = length & 1 ? mix(seed, ~text.charCodeAt(length - 1)) : seed;
  for (let i = 1; i < length; i += 2) hash = mix(hash, text.charCodeAt(i - 1) | (text.charCodeAt(i) << 16));
  return hash;
}

function hashOf(parts: Parts): number {
  let hash = SEED;
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i];
    // Half of all parts are one bracket or comma.
    if (typeof part === 'string')
      hash = part.length === 1 ? mix(hash, ~part.charCodeAt(0)) : mixText(hash, part);
    else if (typeof part === 'number')
      hash = part === (part | 0) ? mix(hash, part) : mixText(hash, String(part));
    else if (part) hash = mixBytes(hash, part);
  }
  return hash >> 1; // A small integer on every engine.
}

/** Where a key stands in a Map. Different keys may share a slot. */
export const slotOf = (key: CallKey): unknown => (isObject(key) ? hashOf(key) : key);

/** Whether the parts of two keys are the same. */
export function isSameParts(a: Parts, b: Parts): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) {
    const part = a[i];
    if (part !== b[i] && !(isBytes(part) && isSameBytes(part, b[i]))) return false;
  }
  return true;
}

/** Whether two keys of one slot are the same. */
export const isSameKey = (a: CallKey, b: CallKey): boolean =>
  a === b || (isObject(a) && isObject(b) ? isSameParts(a, b) : isObject(a) === isObject(b));
