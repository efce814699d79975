import { linkOf, linkTo } from '../chain/index.js';
import { noteChainOf } from '../install/index.js';
import { apply, obtain, type Fn, type Key } from '../util/index.js';

export const isBound = (fn: Fn): boolean => String(fn.name).startsWith('bound ');

/**
 * A getter may bind its method anew at each read. Those functions are one method, and share a chain, so that
 * its decorators keep their state. The chain ends in the one that was called last.
 */
export class BoundMethods {
  readonly #decorate: (key: Key, method: Fn) => Fn;
  /** By key, and by the name of the method that was bound. */
  readonly #chains = new Map<Key, Map<string, { last: Fn; call: Fn }>>();

  constructor(decorate: (key: Key, method: Fn) => Fn) {
    this.#decorate = decorate;
  }

  callOf(key: Key, bound: Fn): Fn {
    const byName = obtain(this.#chains, key, () => new Map());
    const chain = obtain(byName, bound.name, () => ({
      last: bound,
      call: this.#decorate(key, (...args) => apply(chain.last, undefined, args)),
    }));
    function call(...args: unknown[]): unknown {
      chain.last = bound;
      return chain.call(...args);
    }
    noteChainOf(call, () => linkTo(bound, linkOf(chain.call)));
    return call;
  }
}
