import type { Decorating, Link } from '../chain/index.js';
import type { Target } from '../target/index.js';
import type { Fn, Key } from '../util/index.js';
import type { Patch } from './patch.js';

/** All that the core knows of scopes. A `line` is a target on each holder, innermost first. */
export interface Scoping<Site> {
  /** The keys of all scoped targets. */
  readonly keys: ReadonlySet<Key>;
  /** The decorator that runs the current flow's decorators of a site, in one of its patches. */
  decoratorFor(site: Site, patch: Patch): Decorating;
  /** For `decorate()`: puts those of a line around a chain. */
  around(chain: Link, line: readonly Target[]): Link;
  /** The same where there are no other decorators. It gives nothing if a plain call of the method runs them all. */
  alone(method: Fn, line: readonly Target[], receiver: object): Link | undefined;
  /** The method at the end of a `decorate()`, such that its patches do not run them again. */
  arriving(target: Target, method: Fn): Fn;
}
