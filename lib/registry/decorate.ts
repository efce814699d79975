import type {
  ArgsAt,
  ArgsFor,
  GenericTarget,
  KeyOf,
  Kind,
  KindOf,
  MethodOf,
  ResultAt,
  Subject,
} from '../types.js';
import { obtain } from '../util/maps.js';
import { classOf, isFunction, lineage, type Key } from '../util/reflect.js';
import { show } from '../util/text.js';
import { compose, linkOf, type Link } from './chain.js';
import { instanceOf, isKept } from './container.js';
import { fail } from './errors.js';
import { locate } from './locate.js';
import { handOver, lookUp } from './patch.js';
import { state, type Place, type Route, type Target } from './state.js';
import { findTarget, ordered, targetAt } from './targets.js';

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

function plan(target: readonly unknown[]): Route {
  const { routes } = state; // Read first, since providing the receiver may itself change the container.
  const place = locate(target);
  const { holder, key, part } = place;
  const type = classOf(holder);
  const receiver = type ? instanceOf(type) : holder;

  // A route is kept only where its receiver is kept anyway. It then follows the empty targets too.
  const keep = type ? isKept(type) : isFunction(holder);
  const find: (place: Place) => Target | undefined = keep ? targetAt : findTarget;
  const targets = holdersOf(receiver, holder).flatMap((each) => find({ holder: each, key, part }) ?? []);
  const revision = revisionOf(targets);

  let chain: Link | undefined;
  let subject: Subject | undefined;
  for (const each of targets) {
    if (!each.entries.length || each.patches.length) continue;
    chain = compose(chain ?? (each.end ??= linkOf(handOver(each, itself))), ordered(each), each.subject);
    subject = each.subject;
  }

  const run = chain?.bind(receiver) ?? lookUp(place, itself);
  const route: Route = { kind: target[2] as Kind, receiver, targets, revision, subject, run };
  if (keep) obtain(routes, target[0] as object, () => new Map()).set(key, route);
  return route;
}

/**
 * Calls a method through its decorators, without touching its class. For a class, the receiver is the
 * container's instance.
 *
 * @example
 * decorate([Person, 'makeFullName'], ['ada', 'byron']);
 * decorate([person, 'makeFullName'], ['ada', 'byron']);
 */
export function decorate<
  Owner extends object,
  K extends KeyOf<Owner, Of>,
  Of extends Kind | undefined = undefined,
>(
  target: readonly [owner: Owner, key: K, kind?: Of],
  ...args: ArgsAt<Owner, K, KindOf<Owner, K, Of>>
): ResultAt<Owner, K, KindOf<Owner, K, Of>>;
/** The same, for `[this, 'method']`. */
export function decorate<Members, K extends keyof Members>(
  target: GenericTarget<Members, K>,
  ...args: ArgsFor<MethodOf<Members, K>>
): ReturnType<MethodOf<Members, K>>;
export function decorate(target: readonly [object, Key, Kind?], args: readonly unknown[] = []): unknown {
  if (!Array.isArray(args)) {
    fail(
      'INVALID_ARGUMENT',
      'decorate()',
      `expected an array of arguments, got ${show(args)}. Put them in [ ].`,
    );
  }
  let route = state.routes.get(target?.[0])?.get(target[1]);
  if (!route || route.kind !== target[2] || route.revision !== revisionOf(route.targets))
    route = plan(target);
  const { subject, run, receiver } = route;
  return state.watch ? state.watch(subject, run, receiver, args) : Reflect.apply(run, receiver, args);
}
