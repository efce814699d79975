// A key is a text from which the value could be read back, so two different values never share one.
// Keys in an external store are stored data: a change to the text needs a new format version.

import { fail } from '../../errors/index.js';
import { obtain, read } from '../../util/index.js';
import { builtInOf, bytesOf, isDense, sortedNamesOf } from './built-ins.js';

/** What differs between a key in memory and a key in a store. */
export interface KeyRules {
  /** The text for what does not count by value: a function, a symbol or a class instance. */
  identify(value: object | symbol): string;
  /** The fields that count of a class instance beside that text, if any. */
  fieldsOf?(instance: object): object | undefined;
  /** A string as text that shows where it ends. */
  quote(text: string): string;
  /** What comes before a property's value. */
  heading(name: string, isFirst: boolean): string;
  /** A typed array with more items is written by `bytes`. */
  readonly maxItems: number;
  bytes(bytes: Uint8Array): string;
}

const MAX_DEPTH = 100;
const MAX_SIZE = 256_000_000;
/** A list of so many items, or an object of so many characters, is large. */
const LARGE = 512;

function refuse(problem: string): never {
  fail('INVALID_ARGUMENT', 'cache()', `${problem}, or give a \`key\` function.`);
}

class Writer {
  readonly #rules: KeyRules;
  /** The objects being written, outermost first. */
  readonly #open: object[] = [];
  /** Objects on a cycle are written once and then referred to, or a dense graph would take for ever. */
  #labels: Map<object, number> | undefined;
  #references = 0;
  /** The text of each large object, so that one which occurs many times is walked once. */
  #texts: Map<object, string> | undefined;
  #bytes = 0;
  #size = 0;

  constructor(rules: KeyRules) {
    this.#rules = rules;
  }

  /** Adds to the size of the key, which is refused before it gets too large to be made. */
  #counted(text: string, size = text.length): string {
    if ((this.#size += size) > MAX_SIZE) refuse('a key is over 256 MB. Pass smaller arguments');
    return text;
  }

  list(items: ArrayLike<unknown>): string {
    const { length } = items;
    let text = '[';
    if (length < LARGE) {
      for (let i = 0; i < length; i++) text += i ? ',' + this.#value(items[i]) : this.#value(items[i]);
      return text + ']';
    }
    // `+` only links its pieces, which then take several times the memory of their text. `join` copies them.
    for (let i = 0; i < length;) {
      const pieces = i ? [''] : [];
      while (i < length && pieces.length < LARGE) pieces.push(this.#value(items[i++]));
      text += pieces.join();
    }
    return text + ']';
  }

  #properties(object: object): string {
    const rules = this.#rules;
    // Asked for apart, names and symbols come in a third of the time that `Reflect.ownKeys` takes.
    const names = sortedNamesOf(object);
    let text = '{';
    for (let i = 0; i < names.length; i++)
      text += this.#counted(rules.heading(names[i]!, i === 0)) + this.#value(read(object, names[i]!));
    const symbols = Object.getOwnPropertySymbols(object);
    if (symbols.length > 1) symbols.sort((a, b) => (rules.identify(a) < rules.identify(b) ? -1 : 1));
    for (const key of symbols) text += `;${rules.identify(key)}:${this.#value(read(object, key))}`;
    return text + '}';
  }

  #value(value: unknown): string {
    if (typeof value === 'string') return this.#counted(this.#rules.quote(value));
    if (typeof value === 'object' && value) return this.#object(value);
    if (typeof value === 'function' || typeof value === 'symbol') return this.#rules.identify(value);
    return this.#counted(typeof value === 'bigint' ? `${value}n` : Object.is(value, -0) ? '-0' : `${value}`);
  }

  #labelOf(value: object): number {
    const labels = (this.#labels ??= new Map());
    return obtain(labels, value, () => labels.size);
  }

  #object(value: object): string {
    if (this.#open.includes(value) || this.#labels?.has(value)) {
      this.#references++;
      return `^${this.#labelOf(value)}`;
    }
    const known = this.#texts?.get(value);
    if (known) return this.#counted(known);
    if (this.#open.push(value) > MAX_DEPTH)
      refuse(`a value is nested over ${MAX_DEPTH} deep. Pass a flatter one`);

    const references = this.#references;
    const bytes = this.#bytes;
    const text = this.#contents(value);
    this.#open.pop();
    if (this.#references !== references) return `${text}#${this.#labelOf(value)}`;
    if (text.length >= LARGE && this.#bytes === bytes) (this.#texts ??= new Map()).set(value, text);
    return text;
  }

  #contents(value: object): string {
    const type = builtInOf(value);
    if (type === 'Object') return this.#properties(value);
    if (type === 'Array' && isDense(value)) return this.list(value);
    if (type === 'Array' || type === 'Null') return type + this.#properties(value);
    if (type === 'Date') return `Date(${(value as Date).getTime()})${this.#properties(value)}`;
    if (type === 'RegExp') return `RegExp(${this.#value(String(value))})${this.#properties(value)}`;
    if (type === 'Map' || type === 'Set')
      return type + this.list([...(value as Iterable<unknown>)]) + this.#properties(value);
    if (type && type !== 'DataView' && ArrayBuffer.isView(value))
      return type + this.#typedArray(value as Uint8Array);
    const fields = this.#rules.fieldsOf?.(value);
    return this.#rules.identify(value) + (fields ? this.#properties(fields) : '');
  }

  #typedArray(items: ArrayBufferView & ArrayLike<unknown>): string {
    if (items.length <= this.#rules.maxItems) return this.list(items);
    this.#bytes += items.byteLength;
    return this.#counted('#', items.byteLength) + this.#rules.bytes(bytesOf(items));
  }
}

/** The key of a list of values. It begins with `[`. */
export const textOf = (values: readonly unknown[], rules: KeyRules): string => new Writer(rules).list(values);
