import { isObject, obtain } from '../../util/index.js';
import { builtInOf, bytesOf } from './built-ins.js';
import { textOf, type KeyRules } from './text.js';

const ids = new WeakMap<WeakKey, string>();
const symbolIds = new Map<symbol, string>();
let count = 0;
const newId = (): string => `@${++count}`;

/** A text that stands for this very object or symbol, in this process, and does not keep it alive. */
export function idOf(value: object | symbol): string {
  const registered = typeof value === 'symbol' ? Symbol.keyFor(value) : undefined;
  if (registered !== undefined) return `@${JSON.stringify(registered)}`;
  try {
    return obtain(ids, value, newId);
  } catch {
    return obtain(symbolIds, value as symbol, newId); // Not every engine holds symbols weakly.
  }
}

const isUrl = (value: unknown): value is URL | URLSearchParams =>
  value instanceof URL || value instanceof URLSearchParams;

/** A character for each byte. A Buffer does that ten times as fast, where there is one. */
function charactersOf(bytes: Uint8Array): string {
  const { buffer, byteOffset, length } = bytes;
  if (globalThis.Buffer) return globalThis.Buffer.from(buffer, byteOffset, length).toString('latin1');
  let text = '';
  for (let at = 0; at < length; at += 4096) text += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return text;
}

// Each piece of a key costs a hit time. So the usual lengths are ready-made, and the first short names get numbers.
const LENGTHS = Array.from({ length: 64 }, (_, length) => `${length}"`);
const headings = new Map<string, string>();

const quote = (text: string): string => (LENGTHS[text.length] ?? `${text.length}"`) + text;

function newHeading(name: string): string {
  if (headings.size >= 1000 || name.length > 100) return `;${quote(name)}:`;
  return obtain(headings, name, () => `;${headings.size}:`);
}

/** The rules for keys in memory, where an instance counts by identity. */
export const IN_MEMORY: KeyRules = {
  quote,
  heading: (name) => headings.get(name) ?? newHeading(name),
  maxItems: 32,
  bytes: (bytes) => quote(charactersOf(bytes)),

  identify(value) {
    if (!isUrl(value)) return idOf(value);
    const type = value instanceof URL ? URL : URLSearchParams;
    const isPlain = Object.getPrototypeOf(value) === type.prototype && !Object.keys(value).length;
    return isPlain ? type.name : idOf(value);
  },

  // Built-in holders of data, which callers change and pass again.
  fieldsOf(value) {
    if (isUrl(value)) return { text: String(value) };
    const type = builtInOf(value);
    if (type === 'DataView') return { bytes: bytesOf(value as DataView) };
    if (type === 'ArrayBuffer' || type === 'SharedArrayBuffer')
      return { bytes: (value as ArrayBuffer).byteLength && new Uint8Array(value as ArrayBuffer) };
    const tag: unknown = Reflect.get(value, Symbol.toStringTag);
    return tag === 'Headers' || tag === 'FormData' ? { all: [...(value as Iterable<unknown>)] } : undefined;
  },
};

/** Whether a Map tells this value from all others, and from every text that `textOf` gives. */
const canStandAlone = (value: unknown): boolean =>
  typeof value === 'string' ? value[0] !== '[' : !isObject(value) && !Object.is(value, -0);

/** The key of a list of values, in memory: a lone primitive as it is, or else a text. */
export function memoryKeyOf(values: readonly unknown[]): unknown {
  if (values.length === 1 && canStandAlone(values[0])) return values[0];
  // There is nothing to trim, but it joins the pieces once, where a Map would do so twice: a tenth of a hit.
  return textOf(values, IN_MEMORY).trimStart();
}
