import { entranceOf, type Link } from '../chain/index.js';
import { instanceOf, keepsInstanceOf } from '../container/index.js';
import { findInstallation } from '../install/index.js';
import { findList, hasLists } from '../registry/index.js';
import { parseTarget, type Kind, type Subject, type Target } from '../target/index.js';
import {
  changes,
  classOf,
  findProperty,
  isFunction,
  isObject,
  lineage,
  obtain,
  read,
  type Fn,
  type Key,
} from '../util/index.js';
import { chainThrough } from './chain.js';

/** A plan is what `decorate()` runs for a target. Making one costs ten calls or so, so it is kept until anything changes. */
export interface Plan {
  readonly kind: Kind | undefined;
  /** None if the plan serves every instance of a class. */
  readonly receiver: object | undefined;
  /** Takes the receiver as `this`. */
  readonly run: Fn;
  /** None if the call has no events of its own to fire. */
  readonly subject: Subject | undefined;
  /** The count of changes when it was made. */
  readonly madeAt: number;
  /** If the plan counts on a patch: the method as it was, so that an overwritten patch is noticed. */
  readonly method: unknown;
}

type Plans = WeakMap<object, Map<Key, Plan>>;

const byOwner: Plans = new WeakMap();
/** For instances that have no decorators of their own, and so all take the same way. */
const byPrototype: Plans = new WeakMap();

/** The holders whose decorators count, innermost first. The named class counts even for a substitute. */
export function holdersBetween(receiver: object, named: object): object[] {
  const own = lineage(receiver).reverse();
  return own.includes(named) ? own : [...new Set([...lineage(named).reverse(), ...own])];
}

/** The prototype of an instance that has neither this property nor decorators of its own. */
const sharedPrototypeOf = (owner: unknown, key: Key): object | undefined =>
  isObject(owner) && !isFunction(owner) && !Object.hasOwn(owner, key) && !hasLists(owner) && !classOf(owner)
    ? Object.getPrototypeOf(owner)
    : undefined;

function makePlan(written: readonly [owner: object, key: Key, kind?: Kind]): Plan {
  const madeAt = changes.count; // Read first, since providing the receiver may itself change the container.
  const target: Target = parseTarget(written);
  const { holder, key, field } = target;
  const [owner, , kind] = written;

  const prototype = sharedPrototypeOf(owner, key);
  const isShared = prototype && key in prototype;
  const type = classOf(holder);
  const receiver = type ? instanceOf(type) : holder;

  const lists = holdersBetween(receiver, holder).flatMap(
    (each) => findList({ holder: each, key, field }) ?? [],
  );
  const hasPatch = field === 'value' && lists.some(findInstallation);
  const method: unknown = hasPatch ? findProperty(receiver, key)?.value : undefined;
  const [chain, subject]: [Link, Subject | undefined] = chainThrough(lists, target, method);
  const run = isShared ? chain.call : entranceOf(chain, receiver);
  const plan: Plan = { kind, receiver: isShared ? undefined : receiver, run, subject, madeAt, method };

  // Not for a receiver that may be short-lived, where keeping a plan would cost more than it saves.
  const isLasting = type ? keepsInstanceOf(type) : isFunction(holder) || hasLists(holder);
  if (isShared) obtain(byPrototype, prototype, () => new Map()).set(key, plan);
  else if (isLasting) obtain(byOwner, owner, () => new Map()).set(key, plan);
  return plan;
}

/** The plan for a target as a user wrote it. Nothing about it has been checked yet. */
export function planFor(written: readonly [owner: object, key: Key, kind?: Kind]): Plan {
  const owner = written?.[0];
  const key = written?.[1];
  const plan = (byOwner.get(owner) ?? byPrototype.get(sharedPrototypeOf(owner, key)!))?.get(key);
  const isCurrent =
    plan !== undefined &&
    plan.madeAt === changes.count &&
    plan.kind === written[2] &&
    (plan.method === undefined || plan.method === read(plan.receiver ?? owner, key));
  return isCurrent ? plan : makePlan(written);
}
