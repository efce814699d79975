// In standard syntax, `@use` on a member is not told its class. Such a declaration is pending until some
// holder shows a clue: the function that `@use` returned, or the class's metadata object.

import { ownFunction, type Target } from '../target/index.js';
import { classOf, obtain, processWide, symbolNamed } from '../util/index.js';

/** Is called with a holder that shows the clue. */
type Resolver = (holder: object) => void;

const resolvers = processWide('pending', new WeakMap<object, Resolver[]>());

export function awaitHolder(clue: object, resolve: Resolver): void {
  obtain(resolvers, clue, () => []).push(resolve);
}

/** Brings what `@use` has declared on this target into the registry, if it is still pending. */
export function resolvePendingUse(target: Target): void {
  const { holder } = target;
  const metadata = Object.getOwnPropertyDescriptor(classOf(holder) ?? holder, symbolNamed('metadata'));
  // Metadata first: it is sure, while a function may have been copied.
  for (const clue of [metadata?.value, ownFunction(target)]) {
    resolvers.get(clue)?.forEach((resolve) => resolve(holder));
  }
}
