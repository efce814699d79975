// In standard syntax, `@use` on a member is not told its class. Such a declaration is pending until some
// holder shows a clue: the function that `@use` returned, or the class's metadata object.

import { processWide } from '../seams/index.js';
import { ownFunction, type Target } from '../target/index.js';
import { classOf, obtain, symbolNamed } from '../util/index.js';

/** Is called with a holder that shows the clue. */
type Resolver = (holder: object) => void;

const pending = processWide('pending', {
  resolvers: new WeakMap<object, Resolver[]>(),
  /** There from the first such declaration, so that a bundle without `use` leaves it out. */
  lookForClues: undefined as ((target: Target) => void) | undefined,
});

function lookForClues(target: Target): void {
  const { holder } = target;
  const metadata = Object.getOwnPropertyDescriptor(classOf(holder) ?? holder, symbolNamed('metadata'));
  // Metadata first: it is sure, while a function may have been copied.
  for (const clue of [metadata?.value, ownFunction(target)]) {
    pending.resolvers.get(clue)?.forEach((resolve) => resolve(holder));
  }
}

export function awaitHolder(clue: object, resolve: Resolver): void {
  pending.lookForClues = lookForClues;
  obtain(pending.resolvers, clue, () => []).push(resolve);
}

/** Brings what `@use` has declared on this target into the registry, if it is still pending. */
export const resolvePendingUse = (target: Target): void => pending.lookForClues?.(target);
