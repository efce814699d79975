// Resolving a class, which is all that `decorate()` needs of the container.

import { forAllFlows } from '../seams/index.js';
import { fail, isObject, obtain, processWide, read, show, type Class, type Fn } from '../util/index.js';
import { construct } from './construct.js';

export type ContainerKey = Class | string;

export interface Binding {
  readonly make: () => unknown;
  /** Whether it gives the same value each time. */
  readonly isKept: boolean;
}

interface Providers {
  classes: WeakMap<object, Binding>;
  aliases: Map<string, Binding>;
  /** The latest first. */
  resolvers: Fn[];
  constructed: WeakMap<object, unknown>;
}

export const noProviders = (): Providers => ({
  classes: new WeakMap(),
  aliases: new Map(),
  resolvers: [],
  constructed: new WeakMap(),
});

/** `container.ts` writes the bindings and resolvers. */
export const providers = processWide('container', noProviders());

/** What a resolver gives for a key, or else `otherwise`. */
export function unbound<K extends ContainerKey>(key: K, otherwise: (key: K) => unknown): unknown {
  for (const resolver of providers.resolvers) {
    const value: unknown = resolver(key);
    if (value !== undefined) return value;
  }
  return otherwise(key);
}

/** A resolver may ask for its own key on purpose. So a key that comes again is a cycle only at this depth. */
const MAX_DEPTH = 100;

/** The keys that are being resolved, outermost first. */
const path: ContainerKey[] = [];

/** What a key's binding gives, or else a resolver, or else `otherwise`. */
export function lookUp<K extends ContainerKey>(
  key: K,
  binding: Binding | undefined,
  otherwise: (key: K) => unknown,
): unknown {
  if (path.length > MAX_DEPTH && path.includes(key)) {
    const onceRound = path.slice(0, new Set(path).size + 1).map((each) => show(each));
    fail('UNRESOLVED', onceRound.join(' -> '), 'a cycle. Resolve one of them in a method.');
  }
  path.push(key);
  try {
    return binding ? binding.make() : unbound(key, otherwise);
  } finally {
    path.pop();
  }
}

const constructOnce = (type: Function): unknown =>
  obtain(providers.constructed, type, () => forAllFlows(() => construct(type)));

export const resolveClass = (type: Function): unknown =>
  lookUp(type, providers.classes.get(type), constructOnce);

/** The container's instance of a class, where a method is to be called on it. */
export function instanceOf(type: Function): object {
  const instance = resolveClass(type);
  // The tag tells a promise of any realm, and under zone.js.
  const isPending =
    isObject(instance) && read(instance, Symbol.toStringTag) === 'Promise' && !(instance instanceof type);
  if (isObject(instance) && !isPending) return instance;
  const given = isPending ? 'a promise' : show(instance);
  return fail('UNRESOLVED', show(type), `the container gave ${given}. Make it return an instance.`);
}

/** Whether a class resolves to one and the same instance until the container changes. */
export const keepsInstanceOf = (type: Function): boolean =>
  providers.classes.get(type)?.isKept ?? !providers.resolvers.length;
