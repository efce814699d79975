import { obtain } from '../../util/index.js';
import { builtInOf, bytesOf } from './built-ins.js';
import type { KeyRules } from './parts.js';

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

/** The rules for keys in memory, where an instance counts by identity. */
export const IN_MEMORY: KeyRules = {
  maxItems: 32,
  quote: (text) => `"${text.length}"${text}`,

  identify(value) {
    if (!isUrl(value)) return idOf(value);
    const type = value instanceof URL ? URL : URLSearchParams;
    const isPlain = Object.getPrototypeOf(value) === type.prototype && !Object.keys(value).length;
    return isPlain ? type.name : idOf(value);
  },

  // Built-in holders of data, which callers change and pass again.
  contentsOf(value) {
    if (isUrl(value)) return String(value);
    const type = builtInOf(value);
    if (type === 'DataView') return bytesOf(value as DataView);
    if (type === 'ArrayBuffer' || type === 'SharedArrayBuffer')
      return (value as ArrayBuffer).byteLength && new Uint8Array(value as ArrayBuffer);
    const tag: unknown = Reflect.get(value, Symbol.toStringTag);
    return tag === 'Headers' || tag === 'FormData' ? Array.from(value as Iterable<unknown>) : undefined;
  },
};
