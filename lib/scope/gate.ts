import { linkOf, type Link } from '../chain/index.js';
import type { ScopeGate } from '../install/index.js';
import type { List } from '../registry/index.js';
import { apply, obtain, type Fn } from '../util/index.js';
import { currentFlow, inFlow } from './flow.js';

/**
 * Runs the current flow's decorators for a target around a chain. One call may come through several gates of
 * its target: that of `decorate()`, and one in each patch. Only the outermost runs them, and leaves a pass.
 */
function gateOf(list: List, { call }: Link, depth: number): Fn {
  /** The method's own calls then find a pass that is no deeper than their gate, and so are decorated again. */
  function goOn(this: unknown, ...args: unknown[]): unknown {
    const { passes } = currentFlow();
    if (depth === 0 && !passes.length) return apply(call, this, args);
    const others = passes.filter((pass) => pass.list !== list);
    return inFlow({ passes: [...others, { list, receiver: this, depth }] }, () => apply(call, this, args));
  }
  const end = linkOf(goOn);

  function choose(receiver: unknown): Fn {
    const { scope, passes } = currentFlow();
    const chain = scope?.around(list, end) ?? end;
    if (chain === end) return call;
    const hasPassed = passes.some(
      (pass) => pass.list === list && pass.receiver === receiver && pass.depth > depth,
    );
    return hasPassed ? goOn : chain.call;
  }

  return function scopes(this: unknown, ...args: unknown[]): unknown {
    return apply(choose(this), this, args);
  };
}

/** The same gate for the same chain, so that a scoped decorator keeps its state through changes elsewhere. */
export function gatesFor(list: List): ScopeGate {
  const gates = new WeakMap<Fn, Map<number, Fn>>();
  return (chain, depth) =>
    obtain(
      obtain(gates, chain.call, () => new Map()),
      depth,
      () => gateOf(list, chain, depth),
    );
}
