import { fail } from '../errors/index.js';
import type { Target } from '../target/index.js';
import { apply, isFunction, memberName, PROMISIFIED, read, show, type Fn, type Key } from '../util/index.js';

function noMethodOn(object: object, key: Key): never {
  const problem = `the receiver has ${show(read(object, key))} there, not a method. Give it one.`;
  return fail('INVALID_TARGET', memberName(object, key), problem);
}

/** A function that finds the target's method or accessor anew at each call, on the object that `from` gives. */
export function forwardTo({ key, field }: Target, from: (receiver: object) => object): Fn {
  return {
    value: function forwarded(this: object, ...args: unknown[]): unknown {
      const object = from(this);
      const method = read(object, key);
      return isFunction(method) ? apply(method, this, args) : noMethodOn(object, key);
    },
    get(this: object): unknown {
      return Reflect.get(from(this), key, this);
    },
    set(this: object, value: unknown): void {
      const object = from(this);
      if (!Reflect.set(object, key, value, this))
        throw new TypeError(`${memberName(object, key)} is read-only.`);
    },
  }[field];
}

/** The same, for what an inherited method offers to `util.promisify`. `known` serves if it no longer does. */
export const forwardToPromisified = ({ holder, key }: Target, known: Fn): Fn =>
  function inherited(this: unknown, ...args: unknown[]): unknown {
    const current = read(Object(read(Object.getPrototypeOf(holder), key)), PROMISIFIED);
    return apply(isFunction(current) ? current : known, this, args);
  };
