import { entranceOf, type Link } from '../chain/index.js';
import { instanceOf, keepsInstanceOf } from '../container/index.js';
import { findInstallation } from '../install/index.js';
import { findList, hasLists } from '../registry/index.js';
import { ownFunction, parseTarget, type Kind, type Subject, type Target } from '../target/index.js';
import { changes, classOf, findProperty, isFunction, lineage, type Fn, type Key } from '../util/index.js';
import { chainThrough } from './chain.js';

/** A target as a user wrote it. */
export type Written = readonly [owner: object, key: Key, kind?: Kind];

/** A plan is what `decorate()` runs for a target. Making one costs ten calls or so, which is why plans are kept. */
export interface Plan {
  readonly key: Key;
  readonly kind: Kind | undefined;
  /** None if the plan serves every instance of a class. */
  readonly receiver: object | undefined;
  readonly chain: Link;
  /** Runs the chain, and takes the receiver as `this`. */
  readonly run: Fn;
  /** None if the call has no events of its own to fire. */
  readonly subject: Subject | undefined;
  /** Whose decorators count, innermost first. */
  readonly holders: readonly object[];
  /** If the plan counts on a patch: the method as it was, so that an overwritten patch is noticed. */
  readonly method: unknown;
  /** The same for the patches that are not that method: those of an accessor, or further in. */
  readonly others: readonly (readonly [Target, unknown])[];
  /** If the plan was narrowed to one instance: its prototype, so that a new one is noticed. */
  readonly prototype: object | undefined;
  /** False if the receiver may be short-lived, so that keeping the plan would cost more than it saves. */
  readonly isWorthKeeping: boolean;
  /** The count of changes at which it was last known to hold. */
  checkedAt: number;
  /** How often a plan for every instance has served. */
  calls: number;
}

/** The holders whose decorators count, innermost first. The named class counts even for a substitute. */
function holdersBetween(receiver: object, named: object): object[] {
  const own = lineage(receiver).reverse();
  return own.includes(named) ? own : [...new Set([...lineage(named).reverse(), ...own])];
}

/** With `isForAllInstances`, the owner is an instance, and the plan is for all that have its prototype. */
export function makePlan(written: Written, isForAllInstances: boolean): Plan {
  const checkedAt = changes.count; // Read first, since providing the receiver may itself change the container.
  const target = parseTarget(written);
  const { holder, key, field } = target;
  const type = classOf(holder);
  const receiver = type ? instanceOf(type) : holder;

  const holders = holdersBetween(receiver, holder);
  if (isForAllInstances) holders.pop();
  const lists = holders.flatMap((each) => findList({ holder: each, key, field }) ?? []);
  const patched = lists
    .filter(findInstallation)
    .map((list) => [list.target, ownFunction(list.target)] as const);
  const hasPatch = field === 'value' && patched.length > 0;
  const method: unknown = hasPatch ? findProperty(receiver, key)?.value : undefined;
  const [chain, subject] = chainThrough(lists, target, method);
  return {
    key,
    kind: written[2],
    receiver: isForAllInstances ? undefined : receiver,
    chain,
    run: isForAllInstances ? chain.call : entranceOf(chain, receiver),
    subject,
    holders,
    method,
    others: patched.filter(([, fn]) => !hasPatch || fn !== method),
    prototype: undefined,
    isWorthKeeping: type ? keepsInstanceOf(type) : isFunction(holder) || hasLists(holder),
    checkedAt,
    calls: 0,
  };
}

/** A plan for every instance, narrowed to one. */
export const planForOne = (plan: Plan, receiver: object): Plan => ({
  ...plan,
  receiver,
  run: entranceOf(plan.chain, receiver),
  holders: [...plan.holders, receiver],
  prototype: plan.holders.at(-1),
});
