import { withFlag, type Flag, type Fn, type Key } from '../util/index.js';
import type { Exposed } from './exposed.js';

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
  readonly #spies = new WeakSet<Fn>();
  /** By both functions that the view had exposed for it. */
  readonly #replaced = new WeakMap<Fn, Replaced>();
  /** The key whose spy is running. */
  readonly #running: Flag<Key | undefined> = { value: undefined };

  /** Notes that `spy` has replaced `method`, for which the view had exposed this. */
  add(spy: Fn, exposed: Exposed, method: Fn, receiver: object): void {
    const straight = withFlag(this.#running, this.#spies.has(method) ? exposed.key : undefined, method).bind(
      receiver,
    );
    for (const fn of [exposed.call, exposed.fn]) this.#replaced.set(fn, { exposed, method, straight });
    this.#spies.add(spy);
  }

  /** If writing `fn` under `key` takes a spy off: what that spy had replaced. */
  restoredBy(key: Key, fn: Fn): Replaced | undefined {
    const replaced = this.#replaced.get(fn);
    return replaced?.exposed.key === key ? replaced : undefined;
  }

  /** The method to put decorators around. If it is a spy, it says when it is running. */
  watched(key: Key, method: Fn): Fn {
    return this.#spies.has(method) ? withFlag(this.#running, key, method) : method;
  }

  /** What to run in place of a method's chain, if it is the spy that calls: the decorators have run by then. */
  shortcut(key: Key, call: Fn): Fn | undefined {
    return this.#running.value === key ? this.#replaced.get(call)?.straight : undefined;
  }
}
