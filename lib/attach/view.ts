import {
  findProperty,
  isClass,
  isFunction,
  isObject,
  isUniversal,
  read,
  type Fn,
  type Key,
} from '../util/reflect.js';
import { fail } from '../registry/errors.js';
import type { Subject } from '../types.js';
import { memberName, show } from '../util/text.js';
import { realObject, VIEWER, type Viewer } from '../util/views.js';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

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

export function checkObject(object: unknown, subject: string): asserts object is object {
  if (isObject(object)) return;
  fail(
    'INVALID_TARGET',
    subject,
    `expected an object or a class, got ${show(object)}. Is there a circular import?`,
  );
}

export const subjectIn = (owner: object, key: Key, receiver = owner): Subject => ({
  owner,
  key,
  kind: isFunction(receiver) ? 'static' : 'method',
  name: memberName(owner, key),
});

/** Node logs a Proxy's target and ignores its traps, unless the target has this. */
function inspect(this: object): object {
  return realObject(this);
}

/**
 * A Proxy must give the very values of a frozen target. So the target is a blank of the right sort
 * (object, array or function), and every trap goes to the object behind the view.
 */
function blankFor(object: unknown): object {
  if (isFunction(object)) return Object.assign(Blank.bind(undefined), { [INSPECT]: inspect });
  return Array.isArray(object) ? Object.assign([], { [INSPECT]: inspect }) : new Blank();
}

class Blank {
  [INSPECT](): object {
    return realObject(this);
  }
}

/** The traps of a view: methods are the subclass's to decorate, all else goes straight through. */
export abstract class View implements ProxyHandler<object>, Viewer {
  readonly brand = VIEWER;
  #proxy: object | undefined;
  #methods: Map<Key, { original: Fn; decorated: Fn }> | undefined;

  /** The object that the view shows. It may be another view. */
  protected abstract behind(): object;

  /** What the view offers in place of a method. */
  protected abstract decorate(key: Key, method: Fn): Fn;

  real(): object {
    return realObject(this.behind());
  }

  proxy(sort: unknown): object {
    return (this.#proxy = new Proxy(blankFor(sort), this));
  }

  /** The same function for as long as the method stays the same. */
  protected method(key: Key, original: Fn): Fn {
    let known = this.#methods?.get(key);
    if (known?.original !== original) {
      known = { original, decorated: this.decorate(key, original) };
      (this.#methods ??= new Map()).set(key, known);
    }
    return known.decorated;
  }

  // The receiver of these two is another object when that one inherits from the view, as a subclass does.

  get(_blank: object, key: Key, receiver: unknown): unknown {
    if (key === VIEWER) return receiver === this.#proxy ? this : undefined;
    const object = this.behind();
    const value = read(object, key);
    if (key === Symbol.hasInstance && receiver !== this.#proxy) return value;
    const known = this.#methods?.get(key);
    if (known && known.original === value) return known.decorated;
    const isMethod =
      isFunction(value) && key !== 'constructor' && !isClass(value) && !findProperty(object, key)?.get;
    return isMethod ? this.method(key, value) : value;
  }

  set(_blank: object, key: Key, value: unknown, receiver: unknown): boolean {
    const object = this.behind();
    return Reflect.set(object, key, value, receiver === this.#proxy ? object : receiver);
  }

  has(_blank: object, key: Key): boolean {
    return key in this.behind();
  }

  ownKeys(): Key[] {
    return Reflect.ownKeys(this.behind());
  }

  getOwnPropertyDescriptor(blank: object, key: Key): PropertyDescriptor | undefined {
    const property = Object.getOwnPropertyDescriptor(this.behind(), key);
    // A Proxy may call a property locked only if it is so on its target, as an array's `length` is.
    const isLength = key === 'length' && Array.isArray(blank);
    return property && { ...property, ...(isLength ? { writable: true } : { configurable: true }) };
  }

  defineProperty(_blank: object, key: Key, property: PropertyDescriptor): boolean {
    return property.configurable !== false && Reflect.defineProperty(this.behind(), key, property);
  }

  deleteProperty(_blank: object, key: Key): boolean {
    return Reflect.deleteProperty(this.behind(), key);
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.behind());
  }

  setPrototypeOf(_blank: object, prototype: object | null): boolean {
    return Reflect.setPrototypeOf(this.behind(), prototype);
  }

  preventExtensions(): boolean {
    return false;
  }

  apply(_blank: object, receiver: unknown, args: unknown[]): unknown {
    return Reflect.apply(this.behind() as Fn, receiver, args);
  }

  construct(_blank: object, args: unknown[], newTarget: Function): object {
    const type = this.behind() as Fn;
    return Reflect.construct(type, args, newTarget === this.#proxy ? type : newTarget);
  }
}
