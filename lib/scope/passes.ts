// One call may come through several gates of its target: that of `decorate()`, and one in each patch, with other
// libraries' wrappers between them. Only the outermost runs the scoped decorators. It leaves a pass for the others.

import type { List } from '../registry/index.js';
import type { Target } from '../target/index.js';
import { apply, realObject, type Fn } from '../util/index.js';
import { currentFlow, inFlow, type Pass } from './flow.js';

export const hasPassed = (passes: readonly Pass[], list: List, depth: number, receiver: unknown): boolean =>
  passes.some(
    (pass) =>
      pass.list === list && pass.isValid && pass.depth > depth && pass.receiver === realObject(receiver),
  );

/** `call`, with a pass for the gates further in. The innermost takes it away, so that the method's own calls have none. */
export const leavingPass = (list: List, depth: number, call: Fn): Fn =>
  function pastScopes(this: unknown, ...args: unknown[]): unknown {
    const { passes } = currentFlow();
    if (depth === 0 && !passes.some((pass) => pass.list === list)) return apply(call, this, args);
    const left = passes.filter((pass) => pass.list !== list);
    if (depth > 0) left.push({ list, receiver: realObject(this), depth, isValid: depth !== Infinity });
    return inFlow({ passes: left }, () => apply(call, this, args));
  };

/** `call`, for the end of a chain of `decorate()`. It makes the passes that the chain has left valid. */
export const validatingPasses = ({ key, field }: Target, call: Fn): Fn =>
  function toMethod(this: unknown, ...args: unknown[]): unknown {
    const { passes } = currentFlow();
    if (!passes.length) return apply(call, this, args);
    const receiver = realObject(this);
    const isOfCall = ({ list: { target }, ...pass }: Pass): boolean =>
      target.key === key && target.field === field && pass.receiver === receiver;
    const validated = passes.map((pass) => (isOfCall(pass) ? { ...pass, isValid: true } : pass));
    return inFlow({ passes: validated }, () => apply(call, this, args));
  };
