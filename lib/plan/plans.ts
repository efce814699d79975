// The plans that are kept, and when one no longer holds.

import { hasLists } from '../registry/index.js';
import { ownFunction, type Kind } from '../target/index.js';
import {
  changes,
  classOf,
  hasChanged,
  isFunction,
  isObject,
  lineage,
  obtain,
  read,
  type Key,
} from '../util/index.js';
import { makePlan, planForOne, type Plan, type Written } from './plan.js';

/** An owner has few targets, and so a short list is quicker than a Map. */
type Plans = WeakMap<object, Plan[]>;

const byOwner: Plans = new WeakMap();
/** For instances that have no decorators of their own, and so all take the same way. */
const byPrototype: Plans = new WeakMap();

/** Keeping a plan for an instance costs as much as many calls. So one in this many calls does it, which finds the busy ones. */
const CALLS_PER_PICK = 1000;

function find(plans: readonly Plan[] | undefined, key: Key, kind: Kind | undefined): Plan | undefined {
  if (plans === undefined) return undefined;
  for (let i = 0; i < plans.length; i++)
    if (plans[i]!.key === key && plans[i]!.kind === kind) return plans[i];
  return undefined;
}

function keep(plans: Plans, under: object, plan: Plan): void {
  const list = obtain(plans, under, () => []);
  const old = find(list, plan.key, plan.kind);
  list[old ? list.indexOf(old) : list.length] = plan;
}

/** Lets a plan outlast the changes that were made to other owners. */
function renew(plan: Plan): boolean {
  const { holders, checkedAt } = plan;
  if (hasChanged(holders, checkedAt)) return false;
  const ancestors = lineage(holders.at(-1));
  if (ancestors.length !== holders.length || ancestors.some((each, i) => each !== holders.at(-1 - i)))
    return false;
  plan.checkedAt = changes.count;
  return true;
}

/** Whether each function that the plan counts on is still in its property. */
const isInPlace = ({ method, others, receiver, key }: Plan, owner: object): boolean =>
  (method === undefined || method === read(receiver ?? owner, key)) && others.every(isUnchanged);

const isUnchanged = ([target, fn]: Plan['others'][number]): boolean => ownFunction(target) === fn;

const holds = (plan: Plan | undefined, owner: object): plan is Plan =>
  plan !== undefined &&
  (plan.checkedAt === changes.count || renew(plan)) &&
  (plan.prototype === undefined || plan.prototype === Object.getPrototypeOf(owner)) &&
  isInPlace(plan, owner);

/** The prototype of an instance that has neither this property nor decorators of its own. */
const sharedPrototypeOf = (owner: unknown, key: Key): object | undefined =>
  isObject(owner) && !isFunction(owner) && !Object.hasOwn(owner, key) && !hasLists(owner) && !classOf(owner)
    ? Object.getPrototypeOf(owner)
    : undefined;

function findOrMake(written: Written): Plan {
  const owner = written?.[0];
  const key = written?.[1];
  const prototype = sharedPrototypeOf(owner, key);
  const shared = prototype && find(byPrototype.get(prototype), key, written[2]);
  if (holds(shared, owner)) {
    if (++shared.calls % CALLS_PER_PICK === 0) keep(byOwner, owner, planForOne(shared, owner));
    return shared;
  }

  const isForAll = prototype !== undefined && prototype !== null && key in prototype;
  const plan = makePlan(written, isForAll);
  if (isForAll) keep(byPrototype, prototype, plan);
  else if (plan.isWorthKeeping) keep(byOwner, owner, plan);
  return plan;
}

/** The plan for a target as a user wrote it. Nothing about it has been checked yet. */
export function planFor(written: Written): Plan {
  const owner = written?.[0];
  const plan = find(byOwner.get(owner), written?.[1], written?.[2]);
  return holds(plan, owner) ? plan : findOrMake(written);
}
