// Where the decorators of scopes go in a call. To the core, those of one site are one ordinary decorator.

import { compose, linkOf, sharedEntry, type Decorating, type Link, type Links } from '../chain/index.js';
import { findSite, patchOf, sitesAlong, type Patch, type Scoping, type Site } from '../install/index.js';
import type { Target } from '../target/index.js';
import { apply, findProperty, obtain, type Key } from '../util/index.js';
import { arriving, enterAt } from './enter.js';
import { currentFlow } from './flow.js';

// These are kept, so that a scoped factory keeps its state through changes elsewhere.
const decorators = new WeakMap<Patch | Site, Decorating>();
const linksAround = new WeakMap<Link, Links>();
const ends = new WeakMap<Site, Link>();

const keys = new Set<Key>();

/** For a patch of the site, or else for `decorate()`. */
function decoratorFor(site: Site, patch?: Patch): Decorating {
  keys.add(site.target.key);
  return obtain(decorators, patch ?? site, () => ({
    ...sharedEntry(enterAt(site, patch)),
    standsFor: () => currentFlow().scope?.entriesFor(site) ?? [],
  }));
}

/** The scoped sites that `decorate()` has to run itself, since they are not installed. */
const scopedAlong = (line: readonly Target[]): Site[] =>
  sitesAlong(line).filter((site) => site.isScoped && !site.isInMethod);

function around(link: Link, line: readonly Target[]): Link {
  for (const site of scopedAlong(line)) {
    const links = obtain(linksAround, link, () => new WeakMap());
    link = compose(link, [decoratorFor(site)], site.subject, links);
  }
  return link;
}

/** Whether a plain call on this object is sure to come to the site's patch, and before any that is installed. */
function reaches(object: object, site: Site): boolean {
  const { key, field } = site.target;
  const patch = patchOf(findProperty(object, key)?.[field]);
  if (patch?.setup?.subject === site.subject) return true;
  const heir = patch?.isInherited ? patch.target : undefined;
  return (
    heir !== undefined && !findSite(heir)?.isInMethod && reaches(Object.getPrototypeOf(heir.holder), site)
  );
}

export const scoping: Scoping<Site> = {
  keys,
  decoratorFor,
  around,
  arriving,

  alone(method, line, receiver) {
    const scoped = scopedAlong(line);
    // Where the method's own patches run all there is, they serve: a plain call then shares their factories' state.
    if (scoped.every((site) => reaches(receiver, site))) return undefined;
    const [first] = scoped as [Site];
    function arrive(this: unknown, ...args: unknown[]): unknown {
      return apply(arriving(first.target, method), this, args);
    }
    const end = obtain(ends, first, () => linkOf(arrive, undefined, { ...first.target, holder: undefined }));
    return around(end, line);
  },
};
