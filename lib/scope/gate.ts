import { linkOf, type Link } from '../chain/index.js';
import type { ScopeGate } from '../install/index.js';
import type { List } from '../registry/index.js';
import { apply, obtain, type Fn } from '../util/index.js';
import { currentFlow } from './flow.js';
import { hasPassed, leavingPass, validatingPasses } from './passes.js';

/** Runs the current flow's decorators for a target around a chain, unless a gate further out has done so. */
function gateOf(list: List, { call }: Link, depth: number): Fn {
  const end = linkOf(leavingPass(list, depth, call));

  function choose(receiver: unknown): Fn {
    const { scope, passes } = currentFlow();
    const chain = scope?.around(list, end) ?? end;
    if (chain === end) return call;
    return passes.length && hasPassed(passes, list, depth, receiver) ? end.call : chain.call;
  }

  return function scopes(this: unknown, ...args: unknown[]): unknown {
    return apply(choose(this), this, args);
  };
}

/** The same gate for the same chain, so that a scoped decorator keeps its state through changes elsewhere. */
export function gatesFor(list: List): ScopeGate {
  const gates = new WeakMap<Fn, Map<number, Fn>>();
  const gate = (chain: Link, depth: number): Fn =>
    obtain(
      obtain(gates, chain.call, () => new Map()),
      depth,
      () => gateOf(list, chain, depth),
    );
  return Object.assign(gate, { exit: (method: Fn) => validatingPasses(list.target, method) });
}
