import { realObject } from '../seams/index.js';
import {
  findProperty,
  isFunction,
  obtain,
  read,
  withFlag,
  type Flag,
  type Fn,
  type Key,
} from '../util/index.js';

/** What a view hands out in place of one method. */
export interface Exposed {
  readonly key: Key;
  readonly method: Fn;
  /** Runs the decorators, and then the method. */
  readonly call: Fn;
  /** `call`, with the method's properties if it has any. */
  readonly fn: Fn;
}

/** A method that a spy has replaced. */
interface Replaced {
  readonly exposed: Exposed;
  /** What the object had under the key at that time. */
  readonly method: Fn;
  /** Calls that without the decorators. */
  readonly straight: Fn;
}

/**
 * A spy is a function that is written through a view. The view decorates it like any method. But it calls what
 * it takes for the original, and in the end writes that back: the view's own function, which is decorated too.
 */
export class Spies {
  readonly #exposed: Map<Key, Exposed>;
  /** Each spy, as a function that says when it is running. */
  readonly #watched = new WeakMap<Fn, Map<Key, Fn>>();
  /** By both functions that the view had exposed for it. */
  readonly #replaced = new WeakMap<Fn, Replaced>();
  /** The key whose spy is running. */
  readonly #running: Flag<Key | undefined> = { value: undefined };

  constructor(exposed: Map<Key, Exposed>) {
    this.#exposed = exposed;
  }

  /** Puts a spy on `object` or takes it off, by `write`. The view's own functions never reach the object. */
  write(object: object, key: Key, fn: Fn, write: (method: unknown) => boolean): boolean {
    const replaced = this.#replaced.get(fn);
    if (replaced?.exposed.key === key) return this.#restore(object, replaced, write);

    const exposed = this.#exposed.get(key);
    if (!exposed) return write(fn);
    if (fn === exposed.fn) return true;
    const method = read(object, key);
    if (!write(fn)) return false;
    const spy = read(object, key);
    if (!isFunction(spy) || !isFunction(method) || spy === method) return true;

    const runningKey = this.#watched.has(method) ? key : undefined;
    const straight = withFlag(this.#running, runningKey, method).bind(realObject(object));
    for (const each of [exposed.call, exposed.fn]) this.#replaced.set(each, { exposed, method, straight });
    obtain(this.#watched, spy, () => new Map()).set(key, withFlag(this.#running, key, spy));
    return this.#exposed.delete(key);
  }

  #restore(object: object, { exposed, method }: Replaced, write: (method: unknown) => boolean): boolean {
    const { key, call, fn } = exposed;
    for (const each of [call, fn]) this.#replaced.delete(each);
    this.#exposed.set(key, exposed);
    const isInherited = findProperty(Object.getPrototypeOf(object), key)?.value === method;
    return isInherited ? Reflect.deleteProperty(object, key) : write(method);
  }

  /** What the exposed `call` puts its decorators around. One from before a spy does not lead to that spy. */
  methodFor(call: Fn, key: Key, found: Fn): Fn {
    const method = this.#replaced.get(call)?.method ?? found;
    return this.#watched.get(method)?.get(key) ?? method;
  }

  /** What to run in place of `call` if it is a spy that calls it, since the decorators have run by then. */
  straight(call: Fn): Fn | undefined {
    const replaced = this.#replaced.get(call);
    return replaced && this.#running.value === replaced.exposed.key ? replaced.straight : undefined;
  }
}
