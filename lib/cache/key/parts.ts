// A key is a text from which the value could be read back, so two different values never share one.
// Keys in an external store are stored data: a change to the text needs a new format version.

import { fail, obtain, read, type Key } from '../../util/index.js';
import { builtInOf, bytesOf, isDense, sortedNamesOf } from './built-ins.js';
import { NAME, QUOTE, textOf, type Parts, type TextPart } from './text.js';

/** What differs between a key in memory and a key in a store. */
export interface KeyRules {
  /** The text for what does not count by value: a function, a symbol or a class instance. */
  identify(value: object | symbol): string;
  /** What counts of a class instance beside that text, if anything. */
  contentsOf?(value: object): unknown;
  /** A string as text that shows where it ends. */
  readonly quote: (text: string) => string;
  /** A typed array with more items is copied as bytes, rather than written as text. */
  readonly maxItems: number;
}

const MAX_DEPTH = 100;
const MAX_SIZE = 256_000_000;
/** A value with more parts is joined into one, since a part takes several times the memory of its text. */
const MAX_PARTS = 512;

function refuse(problem: string): never {
  fail('INVALID_ARGUMENT', 'cache()', `${problem}, or give a \`key\` function.`);
}

/** Parts are compared with `===`, which is wrong for two numbers. */
const partOf = (value: number): TextPart =>
  Object.is(value, -0) ? '-0' : Number.isNaN(value) ? 'NaN' : value;

class Writer {
  readonly #rules: KeyRules;
  readonly #parts: TextPart[] = [];
  /** The objects being written, outermost first. */
  readonly #open: object[] = [];
  /** Objects on a cycle are written once and then referred to, or a dense graph would take for ever. */
  #labels: Map<object, number> | undefined;
  #references = 0;
  /** The text of each large object, so that one which occurs many times is walked once. */
  #texts: Map<object, string> | undefined;
  #joins = 0;
  #copies: Uint8Array<ArrayBuffer>[] | undefined;
  /** The size so far: the characters of strings and of joined parts, and the bytes of copies. */
  #characters = 0;
  #bytes = 0;

  constructor(rules: KeyRules) {
    this.#rules = rules;
  }

  write(values: readonly unknown[]): Parts {
    this.#items(values);
    return this.#copies ? [...this.#parts, ...this.#copies] : this.#parts;
  }

  #grow(characters: number): void {
    this.#characters += characters;
    if (this.#characters + this.#bytes > MAX_SIZE) refuse('a key is over 256 MB. Pass smaller arguments');
  }

  /** Turns the parts from `start` on into one. `characters` is the size that came before them. */
  #join(start: number, characters: number): string {
    const text = textOf(this.#parts.splice(start), this.#rules.quote);
    this.#characters = characters;
    this.#pushJoined(text);
    return text;
  }

  #pushJoined(text: string): void {
    this.#grow(text.length);
    this.#parts.push(text);
    this.#joins++;
  }

  #list(items: ArrayLike<unknown>): void {
    this.#parts.push('[');
    this.#items(items);
    this.#parts.push(']');
  }

  #items(items: ArrayLike<unknown>): void {
    const parts = this.#parts;
    const start = parts.length;
    const characters = this.#characters;
    for (let i = 0; i < items.length; i++) {
      if (i) parts.push(',');
      this.#value(items[i]);
      if (parts.length - start > MAX_PARTS) this.#join(start, characters);
    }
  }

  #properties(object: object): void {
    // Asked for apart, names and symbols come in a third of the time that `Reflect.ownKeys` takes.
    const keys: Key[] = sortedNamesOf(object);
    const symbols = Object.getOwnPropertySymbols(object);
    const rules = this.#rules;
    if (symbols.length)
      keys.push(...symbols.sort((a, b) => (rules.identify(a) < rules.identify(b) ? -1 : 1)));

    const parts = this.#parts;
    const start = parts.length;
    const characters = this.#characters;
    parts.push('{');
    for (const key of keys) {
      if (typeof key === 'string') {
        this.#grow(key.length);
        parts.push(NAME, key);
      } else parts.push(key === keys[0] ? '' : ',', rules.identify(key as symbol), ':');
      this.#value(read(object, key));
      if (parts.length - start > MAX_PARTS) this.#join(start, characters);
    }
    parts.push('}');
  }

  #value(value: unknown): void {
    const parts = this.#parts;
    if (typeof value === 'string') {
      this.#grow(value.length);
      parts.push(QUOTE, value);
    } else if (typeof value === 'number') parts.push(partOf(value));
    else if (typeof value === 'object' && value) this.#object(value);
    else if (typeof value === 'function' || typeof value === 'symbol')
      parts.push(this.#rules.identify(value));
    else parts.push(typeof value === 'bigint' ? `${value}n` : String(value));
  }

  #labelOf(value: object): number {
    const labels = (this.#labels ??= new Map());
    return obtain(labels, value, () => labels.size);
  }

  #object(value: object): void {
    if (this.#open.includes(value) || this.#labels?.has(value)) {
      this.#references++;
      return void this.#parts.push(`^${this.#labelOf(value)}`);
    }
    const known = this.#texts?.get(value);
    if (known) return this.#pushJoined(known);
    if (this.#open.push(value) > MAX_DEPTH)
      refuse(`a value is nested over ${MAX_DEPTH} deep. Pass a flatter one`);

    const start = this.#parts.length;
    const characters = this.#characters;
    const bytes = this.#bytes;
    const references = this.#references;
    const joins = this.#joins;
    this.#contents(value);
    this.#open.pop();
    if (this.#references !== references) this.#parts.push(`#${this.#labelOf(value)}`);
    if (this.#joins === joins) return;

    const text = this.#join(start, characters);
    if (this.#references === references && this.#bytes === bytes)
      (this.#texts ??= new Map()).set(value, text);
  }

  #contents(value: object): void {
    const parts = this.#parts;
    const type = builtInOf(value);
    switch (type) {
      case 'Object':
        break;
      case 'Array':
        if (isDense(value)) return this.#list(value);
        parts.push(type);
        break;
      case 'Null':
        parts.push(type);
        break;
      case 'Date':
        parts.push('Date(', partOf((value as Date).getTime()), ')');
        break;
      case 'RegExp':
        parts.push('RegExp(', QUOTE, String(value), ')');
        break;
      case 'Map':
      case 'Set':
        parts.push(type);
        this.#list([...(value as Iterable<unknown>)]);
        break;
      default:
        if (type && type !== 'DataView' && ArrayBuffer.isView(value))
          return this.#typedArray(type, value as Uint8Array);
        parts.push(this.#rules.identify(value));
        return this.#instanceContents(value);
    }
    this.#properties(value);
  }

  #instanceContents(instance: object): void {
    const contents = this.#rules.contentsOf?.(instance);
    if (contents !== undefined) this.#list([contents]);
  }

  #typedArray(type: string, items: ArrayBufferView & ArrayLike<unknown>): void {
    this.#parts.push(type);
    if (items.length <= this.#rules.maxItems) return this.#list(items);
    this.#bytes += items.byteLength;
    this.#grow(0);
    this.#parts.push('#');
    (this.#copies ??= []).push(bytesOf(items).slice());
  }
}

/** The key of a list of values, without its brackets. It is a snapshot: a later change to the values leaves it as it is. */
export const partsOf = (values: readonly unknown[], rules: KeyRules): Parts =>
  new Writer(rules).write(values);
