import type { Kind, Subject } from '../types.js';
import { obtain } from '../util/maps.js';
import { classOf, isFunction, isObject, lineage, type Key } from '../util/reflect.js';
import { compose, linkOf, type Link } from './chain.js';
import { instanceOf, isKept } from './container.js';
import { fail } from './errors.js';
import { locate } from './locate.js';
import { handOver, lookUp } from './patch.js';
import { state, type Place, type Route, type Routes, type Target } from './state.js';
import { findTarget, ordered, targetAt } from './targets.js';

/** A target as a user writes it. Nothing about it has been checked. */
export type Address = readonly [owner: object, key: Key, kind?: Kind];

const itself = (receiver: object | undefined): object =>
  receiver ?? fail('INVALID_DECORATOR', 'shared()', 'next got no receiver. Call next.apply(this, args).');

function revisionOf(targets: readonly Target[]): number {
  let sum = 0;
  for (const target of targets) sum += target.revision;
  return sum;
}

/** The holders whose decorators count, innermost first. The named class counts even for a stand-in. */
function holdersOf(receiver: object, named: object): object[] {
  const own = lineage(receiver);
  if (own.includes(named)) return own.reverse();
  return [...new Set([...lineage(named).reverse(), ...own.reverse()])];
}

/** The prototype of an instance with no method or target of its own, which so takes the route of its class. */
const prototypeFor = (owner: unknown, key: Key): object | undefined =>
  isObject(owner) &&
  !isFunction(owner) &&
  !Object.hasOwn(owner, key) &&
  !state.targets.has(owner) &&
  !classOf(owner)
    ? Object.getPrototypeOf(owner)
    : undefined;

/** Composes the targets' decorators, for one receiver or for any. Installed ones are in the method already. */
function routeThrough(targets: Target[], place: Place, kind: Kind | undefined, receiver?: object): Route {
  const revision = revisionOf(targets);
  let chain: Link | undefined;
  let subject: Subject | undefined;
  for (const each of targets) {
    if (!each.entries.length || each.patches.length) continue;
    chain = compose(chain ?? (each.end ??= linkOf(handOver(each, itself))), ordered(each), each.subject);
    subject = each.subject;
  }
  const run = (receiver ? chain?.bind(receiver) : chain?.call) ?? lookUp(place, itself);
  return { kind, receiver, targets, revision, subject, run };
}

function plan(address: Address): Route {
  const { routes } = state; // Read first, since providing the receiver may itself change the container.
  const place = locate(address);
  const { holder, key, part } = place;
  const [owner, , kind] = address;

  /** A route that is kept follows the empty targets too, since they may get decorators. */
  function follow(holders: object[], receiver?: object, table?: Routes, under = owner): Route {
    const find = table ? targetAt : findTarget;
    const targets = holders.flatMap((each) => find({ holder: each, key, part }) ?? []);
    const route = routeThrough(targets, place, kind, receiver);
    if (table) obtain(table, under, () => new Map()).set(key, route);
    return route;
  }

  const prototype = prototypeFor(owner, key);
  if (prototype && key in prototype) {
    return follow(lineage(prototype).reverse(), undefined, state.instanceRoutes, prototype);
  }
  const type = classOf(holder);
  const receiver = type ? instanceOf(type) : holder;
  // Not for a receiver that may be short-lived, where keeping a route would cost more than it saves.
  const keep = type ? isKept(type) : isFunction(holder) || state.targets.has(holder);
  return follow(holdersOf(receiver, holder), receiver, keep ? routes : undefined);
}

/** The chain that `decorate()` runs. Planning one costs ten calls or so, hence it is kept until it is outdated. */
export function routeTo(address: Address): Route {
  const owner = address?.[0];
  const key = address?.[1];
  const route = (state.routes.get(owner) ?? state.instanceRoutes.get(prototypeFor(owner, key)!))?.get(key);
  return route && route.kind === address[2] && route.revision === revisionOf(route.targets)
    ? route
    : plan(address);
}
