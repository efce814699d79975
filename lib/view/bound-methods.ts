import { linkOf, linkTo } from '../chain/index.js';
import { noteChainOf } from '../install/index.js';
import { apply, obtain, type Fn, type Key } from '../util/index.js';

export type CallOf = (key: Key, method: Fn) => Fn;

/**
 * A getter may bind its method anew at each read. Those functions are one method, and share a chain, so that
 * its decorators keep their state. The chain ends in the one that was called last.
 */
export function sharingChains(callOf: CallOf): CallOf {
  /** By key, and by the name of the method that was bound. */
  const chains = new Map<Key, Map<string, { last: Fn; call: Fn }>>();
  return (key, bound) => {
    const byName = obtain(chains, key, () => new Map());
    const chain = obtain(byName, bound.name, () => ({
      last: bound,
      call: callOf(key, (...args) => apply(chain.last, undefined, args)),
    }));
    function call(...args: unknown[]): unknown {
      chain.last = bound;
      return chain.call(...args);
    }
    noteChainOf(call, () => linkTo(bound, linkOf(chain.call)));
    return call;
  };
}
