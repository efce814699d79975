import { realObject, VIEWER, type Viewer } from '../seams/index.js';
import { INSPECT, isFunction, type Fn, type Key } from '../util/index.js';

/** Node logs a Proxy's target and ignores its traps, unless the target has this method. */
class Blank {
  [INSPECT](): object {
    return realObject(this);
  }
}

/**
 * A Proxy must give the very values of a frozen target. So the target is a blank of the right sort
 * (object, array or function), and every trap goes to the object behind the view.
 */
function blankFor(object: unknown): object {
  if (!isFunction(object) && !Array.isArray(object)) return new Blank();
  return Object.assign(isFunction(object) ? Blank.bind(undefined) : [], {
    [INSPECT]: Blank.prototype[INSPECT],
  });
}

/** The traps of a Proxy that passes everything on to another object. */
export abstract class Forwarder implements ProxyHandler<object>, Viewer {
  readonly brand = VIEWER;
  readonly proxy: object;

  /** `sort` is like the object behind: an array, a function or neither. */
  constructor(sort: unknown) {
    this.proxy = new Proxy(blankFor(sort), this);
  }

  /** The object that the Proxy shows. It may be another view. */
  protected abstract behind(): object;

  abstract get(blank: object, key: Key, receiver: unknown): unknown;

  real(): object {
    return realObject(this.behind());
  }

  /** The receiver is another object when that one inherits from the Proxy, as a subclass does. */
  set(_blank: object, key: Key, value: unknown, receiver: unknown): boolean {
    const object = this.behind();
    return Reflect.set(object, key, value, receiver === this.proxy ? object : receiver);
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

  construct(_blank: object, args: unknown[], newTarget: Function): object {
    const type = this.behind() as Fn;
    return Reflect.construct(type, args, newTarget === this.proxy ? type : newTarget);
  }
}
