import { compose, linkOf, type Link } from '../chain/index.js';
import { findInstallation, isInMethod, patchOf } from '../install/index.js';
import { byPriority, type List } from '../registry/index.js';
import type { Subject, Target } from '../target/index.js';
import { obtain, processWide } from '../util/index.js';
import { callMethod, InnerLink } from './inner-link.js';

/** Puts the gates of the lists that scopes have used around a chain. They are outside any patch's. */
function withScopes(chain: Link, lists: readonly List[]): Link {
  for (const list of lists) {
    const gate = findInstallation(list)?.scopeGate;
    if (gate) chain = linkOf(gate(chain, Infinity));
  }
  return chain;
}

/** By the link that leads to the method, or by the innermost list if there is none. */
const exits = processWide('scope exits', new WeakMap<Link | List, Link>());

/** The way to the method, once gates stand in front of it. It stays the same, so that scoped decorators keep their state. */
const exitTo = (method: Link, key: Link | List, firstGated: List | undefined): Link =>
  firstGated
    ? obtain(exits, key, () => linkOf(findInstallation(firstGated)!.scopeGate!.exit(method.call)))
    : (exits.get(key) ?? method);

/**
 * What `decorate()` puts around the method: the lists, innermost first, that are not part of it already.
 * The subject is that of the outermost decorator, for the call's events.
 */
export function chainThrough(
  lists: readonly List[],
  target: Target,
  method: unknown,
): [Link, Subject | undefined] {
  let chain: Link | undefined;
  let subject: Subject | undefined;
  /** The lists whose scoped decorators belong just outside `chain`. */
  let pendingGates: List[] = [];
  const firstGated = lists.find((list) => findInstallation(list)?.scopeGate && !isInMethod(list));

  for (const list of lists) {
    if (isInMethod(list)) continue;
    if (list.entries.length) {
      const inner = InnerLink.of(list, chain, pendingGates);
      inner.leadTo(
        withScopes(chain ?? exitTo(inner.next, inner.next, firstGated), pendingGates),
        pendingGates,
      );
      chain = compose(inner.link, byPriority(list.entries), list.subject, inner.links);
      subject = list.subject;
      pendingGates = [];
    }
    if (findInstallation(list)?.scopeGate) pendingGates.push(list);
  }

  // Where the method's own gate would come next anyway, it serves: a plain call then shares its factories' state.
  if (!chain && pendingGates.length === 1 && patchOf(method)?.setup?.subject === pendingGates[0]!.subject)
    pendingGates = [];
  chain ??= pendingGates[0]
    ? exitTo(linkOf(callMethod(target)), pendingGates[0], firstGated)
    : linkOf(callMethod(target));
  return [withScopes(chain, pendingGates), subject];
}
