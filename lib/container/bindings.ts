// What `container` has been told.

import { processWide } from '../seams/index.js';
import { obtain, type Class, type Fn } from '../util/index.js';
import type { Bindings, ContainerKey } from './providers.js';

interface Binding {
  readonly make: () => unknown;
  /** Whether it gives the same value each time. */
  readonly isKept: boolean;
}

interface Bound {
  classes: WeakMap<object, Binding>;
  aliases: Map<string, Binding>;
  /** The latest first. */
  resolvers: Fn[];
}

export const noBindings = (): Bound => ({ classes: new WeakMap(), aliases: new Map(), resolvers: [] });

/** `container.ts` writes this. */
export const bound = processWide('bindings', noBindings());

/** By a class's prototype, itself and those of all classes that it was ever bound to, also before a `reset()`. */
const implementations = processWide('implementations', new WeakMap<object, object[]>());

/** An abstract method leaves no trace at run time. It shows only in a class that its own class is bound to. */
export function noteImplementation({ prototype }: Class, implementation: Class): void {
  if (!prototype) return;
  const known = obtain(implementations, prototype, () => [prototype]);
  if (!known.includes(implementation.prototype)) known.push(implementation.prototype);
}

/** What a resolver gives for a key, or else `otherwise`. */
export function unbound<K extends ContainerKey>(key: K, otherwise: (key: K) => unknown): unknown {
  for (const resolver of bound.resolvers) {
    const value: unknown = resolver(key);
    if (value !== undefined) return value;
  }
  return otherwise(key);
}

export const bindings: Bindings = {
  provide(key, otherwise) {
    const binding = typeof key === 'string' ? bound.aliases.get(key) : bound.classes.get(key);
    return binding ? binding.make() : unbound(key, otherwise);
  },
  keeps: (type) => bound.classes.get(type)?.isKept ?? !bound.resolvers.length,
  showing: (holder, key) => implementations.get(holder)?.find((each) => key in each),
};
