import { DecoratorError } from '../index.js';
import { obtain } from '../util/maps.js';
import { read, type Key } from '../util/reflect.js';

// A key is a text from which the value could be read back, so two different values never share one.
// Keys in an external store are stored data: a change here needs a new format version.

/** Gives the text for what does not count by value: a function, a symbol or a class instance. */
export type Identify = (value: object | symbol) => string;

/** The pieces of a key's text, not yet joined. */
export type Parts = readonly Part[];
type Part = string | number | typeof QUOTE;

/** Says that the next part is a string, to be put in quotes. It adds nothing to the text itself. */
const QUOTE = null;

const MAX_DEPTH = 100;

const ids = new WeakMap<WeakKey, string>();
const symbolIds = new Map<symbol, string>();
let count = 0;
const newId = (): string => `@${++count}`;

export const byIdentity: Identify = (value) => {
  const registered = typeof value === 'symbol' ? Symbol.keyFor(value) : undefined;
  if (registered !== undefined) return `@${JSON.stringify(registered)}`;
  try {
    return obtain(ids, value, newId);
  } catch {
    return obtain(symbolIds, value as symbol, newId); // Not every engine holds symbols weakly.
  }
};

const builtIns = new WeakMap<object, string>();

/** The name of the built-in class that a value directly belongs to, in any realm; else `''`. */
function builtInOf(value: object): string {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Object.prototype) return 'Object';
  if (prototype === Array.prototype) return 'Array';
  if (!prototype) return 'Null';
  return obtain(builtIns, prototype, () => {
    const { constructor } = prototype;
    if (constructor?.prototype !== prototype) return '';
    const isNative = /{\s*\[native code]\s*}\s*$/.test(Function.prototype.toString.call(constructor));
    return isNative || constructor === globalThis.Buffer ? constructor.name : '';
  });
}

/** Parts are compared with `===`, which is wrong for two numbers. */
const partOf = (value: number): Part => (Object.is(value, -0) ? '-0' : Number.isNaN(value) ? 'NaN' : value);

class Writer {
  readonly parts: Part[] = [];
  readonly #identify: Identify;
  /** The objects being written, outermost first. */
  readonly #open: object[] = [];
  /** Objects on a cycle are written once and then referred to, or a dense graph would take for ever. */
  #labels: Map<object, number> | undefined;
  #references = 0;

  constructor(identify: Identify) {
    this.#identify = identify;
  }

  list(items: readonly unknown[]): void {
    this.parts.push('[');
    for (let i = 0; i < items.length; i++) {
      if (i) this.parts.push(',');
      this.#value(items[i]);
    }
    this.parts.push(']');
  }

  #value(value: unknown): void {
    const { parts } = this;
    if (typeof value === 'string') parts.push(QUOTE, value);
    else if (typeof value === 'number') parts.push(partOf(value));
    else if (typeof value === 'object' && value) this.#object(value);
    else if (typeof value === 'function' || typeof value === 'symbol') parts.push(this.#identify(value));
    else parts.push(typeof value === 'bigint' ? `${value}n` : String(value));
  }

  #labelOf(value: object): number {
    const labels = (this.#labels ??= new Map());
    return obtain(labels, value, () => labels.size);
  }

  #object(value: object): void {
    const { parts } = this;
    if (this.#open.includes(value) || this.#labels?.has(value)) {
      this.#references++;
      parts.push(`^${this.#labelOf(value)}`);
      return;
    }
    if (this.#open.push(value) > MAX_DEPTH) {
      const problem = `a value is nested over ${MAX_DEPTH} deep. Pass a flatter one, or give a \`key\` function.`;
      throw new DecoratorError('INVALID_ARGUMENT', `cache(): ${problem}`);
    }
    const references = this.#references;
    this.#contents(value);
    this.#open.pop();
    if (this.#references !== references) parts.push(`#${this.#labelOf(value)}`);
  }

  #contents(value: object): void {
    const { parts } = this;
    const type = builtInOf(value);
    switch (type) {
      case 'Object':
        return this.#properties(value);
      case 'Array':
        if (isDense(value)) return this.list(value);
        parts.push(type);
        return this.#properties(value);
      case 'Null':
        parts.push(type);
        return this.#properties(value);
      case 'Date':
        parts.push('Date(', partOf((value as Date).getTime()), ')');
        return this.#properties(value);
      case 'RegExp':
        parts.push('RegExp(', QUOTE, String(value), ')');
        return this.#properties(value);
      case 'Map':
      case 'Set':
        parts.push(type);
        this.list([...(value as Iterable<unknown>)]);
        return this.#properties(value);
      default:
        if (!type || type === 'DataView' || !ArrayBuffer.isView(value))
          return void parts.push(this.#identify(value));
        parts.push(type);
        return this.list(value as unknown as number[]);
    }
  }

  #properties(object: object): void {
    // Asked for apart, names and symbols come in a third of the time that `Reflect.ownKeys` takes.
    const keys: Key[] = sorted(Object.getOwnPropertyNames(object));
    const symbols = Object.getOwnPropertySymbols(object);
    if (symbols.length)
      keys.push(...symbols.sort((a, b) => (this.#identify(a) < this.#identify(b) ? -1 : 1)));

    this.parts.push('{');
    for (const key of keys) {
      if (key !== keys[0]) this.parts.push(',');
      this.#value(key);
      this.parts.push(':');
      this.#value(read(object, key));
    }
    this.parts.push('}');
  }
}

/** Sorts in place. The usual few names go by insertion, since `sort()` takes longer than that to start. */
function sorted(names: string[]): string[] {
  if (names.length > 12) return names.sort();
  for (let i = 1; i < names.length; i++) {
    const name = names[i]!;
    let at = i;
    for (; at > 0 && names[at - 1]! > name; at--) names[at] = names[at - 1]!;
    names[at] = name;
  }
  return names;
}

/** An array without holes or extra properties: its own keys are its indexes, then `length`. */
function isDense(value: object): value is unknown[] {
  const keys = Reflect.ownKeys(value);
  return Array.isArray(value) && keys.length === value.length + 1 && keys[value.length] === 'length';
}

export function partsOf(values: readonly unknown[], identify: Identify): Parts {
  const writer = new Writer(identify);
  writer.list(values);
  return writer.parts;
}

export const keyOf = (values: readonly unknown[], identify: Identify): string =>
  partsOf(values, identify)
    .map((part, i, parts) => (parts[i - 1] === QUOTE ? JSON.stringify(part) : part))
    .join('');
