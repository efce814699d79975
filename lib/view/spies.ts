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

  /** If writing `fn` under `key` takes a spy off: notes that, and gives what the spy had replaced. */
  restore(key: Key, fn: Fn): Replaced | undefined {
    const replaced = this.#replaced.get(fn);
    if (replaced?.exposed.key !== key) return undefined;
    for (const each of [replaced.exposed.call, replaced.exposed.fn]) this.#replaced.delete(each);
    return replaced;
  }

  /** The method to put decorators around. If it is a spy, it says when it is running. */
  watched(key: Key, method: Fn): Fn {
    return this.#spies.has(method) ? withFlag(this.#running, key, method) : method;
  }

  /** What a call of an exposed function runs. If it is the spy that calls, the decorators have run by then. */
  choose(call: Fn, chain: (replaced?: Fn) => Fn): Fn {
    const replaced = this.#replaced.get(call);
    return replaced && this.#running.value === replaced.exposed.key
      ? replaced.straight
      : chain(replaced?.method);
  }
}
