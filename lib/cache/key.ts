import { DecoratorError } from '../index.js';
import { obtain } from '../util/maps.js';
import { isString } from '../util/reflect.js';

// A key is a text from which the value could be read back, so two different values never share one.
// Keys in an external store are stored data: a change here needs a new format version.

/** Gives the text for what does not count by value: a function, a symbol or a class instance. */
export type Identify = (value: object | symbol) => string;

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

class Writer {
  readonly #identify: Identify;
  /** The objects being written, outermost first. */
  readonly #open: object[] = [];
  /** Objects on a cycle are written once and then referred to, or a dense graph would take for ever. */
  #labels: Map<object, number> | undefined;
  #references = 0;

  constructor(identify: Identify) {
    this.#identify = identify;
  }

  write(value: unknown): string {
    switch (typeof value) {
      case 'string':
        return JSON.stringify(value);
      case 'number':
        return Object.is(value, -0) ? '-0' : String(value);
      case 'bigint':
        return `${value}n`;
      case 'function':
      case 'symbol':
        return this.#identify(value);
      case 'object':
        return value ? this.#object(value) : 'null';
      default:
        return String(value);
    }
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
    // The list of arguments is not counted.
    if (this.#open.push(value) > MAX_DEPTH + 1) {
      const problem = `a value is nested over ${MAX_DEPTH} deep. Pass a flatter one, or give a \`key\` function.`;
      throw new DecoratorError('INVALID_ARGUMENT', `cache(): ${problem}`);
    }
    const references = this.#references;
    const text = this.#contents(value);
    this.#open.pop();
    return this.#references === references ? text : `#${this.#labelOf(value)}=${text}`;
  }

  #contents(value: object): string {
    const type = builtInOf(value);
    switch (type) {
      case 'Object':
        return this.#properties(value);
      case 'Null':
        return type + this.#properties(value);
      case 'Array':
        return isDense(value) ? this.#list(value) : type + this.#properties(value);
      case 'Date':
        return `Date(${(value as Date).getTime()})${this.#properties(value)}`;
      case 'RegExp':
        return `RegExp(${this.write(String(value))})${this.#properties(value)}`;
      case 'Map':
      case 'Set':
        return type + this.#list(value as Iterable<unknown>) + this.#properties(value);
      default: {
        const isTypedArray = type && type !== 'DataView' && ArrayBuffer.isView(value);
        return isTypedArray ? type + this.#list(value as Uint8Array) : this.#identify(value);
      }
    }
  }

  #list(items: Iterable<unknown>): string {
    let text = '';
    for (const item of items) text += (text && ',') + this.write(item);
    return `[${text}]`;
  }

  #properties(object: object): string {
    const keys = Reflect.ownKeys(object);
    const fields = keys.map((key) => ({
      name: isString(key) ? JSON.stringify(key) : this.#identify(key),
      key,
    }));
    let text = '';
    for (const { name, key } of fields.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      text += `${text && ','}${name}:${this.write(Reflect.get(object, key))}`;
    }
    return `{${text}}`;
  }
}

/** An array without holes or extra properties: its own keys are its indexes, then `length`. */
function isDense(value: object): value is unknown[] {
  const keys = Reflect.ownKeys(value);
  return Array.isArray(value) && keys.length === value.length + 1 && keys[value.length] === 'length';
}

export const keyOf = (values: readonly unknown[], identify: Identify): string =>
  new Writer(identify).write(values);
