// Resolving a class, which is all that `decorate()` needs of the container.

import { fail } from '../errors/index.js';
import { forAllFlows, processWide } from '../seams/index.js';
import { isObject, obtain, read, show, type Class, type Key } from '../util/index.js';
import { construct } from './construct.js';

export type ContainerKey = Class | string;

/** The bindings and resolvers. A bundle that never imports `container` has none, and needs no code for them. */
export interface Bindings {
  /** What a key's binding gives, or else a resolver, or else `otherwise`. */
  provide<K extends ContainerKey>(key: K, otherwise: (key: K) => unknown): unknown;
  /** Whether a class resolves to one and the same instance. */
  keeps(type: Function): boolean;
  /** The prototype that has this member, of those that were ever bound to `holder`'s class. */
  showing(holder: object, key: Key): object | undefined;
}

/** `container.ts` writes this. */
export const providers: { current?: Bindings; constructed: WeakMap<object, unknown> } = processWide(
  'container',
  { constructed: new WeakMap() },
);

/** Where a member of `holder` can be seen: there, or if it is abstract, in a class that implements it. */
export const showing = (holder: object, key: Key): object =>
  providers.current?.showing(holder, key) ?? holder;

/** A resolver may ask for its own key on purpose. So a key that comes again is a cycle only at this depth. */
const MAX_DEPTH = 100;

/** The keys that are being resolved, outermost first. */
const path: ContainerKey[] = [];

/** Provides a key, unless that leads round in a cycle. */
export function lookUp<K extends ContainerKey>(key: K, otherwise: (key: K) => unknown): unknown {
  if (path.length > MAX_DEPTH && path.includes(key)) {
    const onceRound = path.slice(0, new Set(path).size + 1).map((each) => show(each));
    fail('UNRESOLVED', onceRound.join(' -> '), 'a cycle. Resolve one of them in a method.');
  }
  path.push(key);
  try {
    return providers.current ? providers.current.provide(key, otherwise) : otherwise(key);
  } finally {
    path.pop();
  }
}

const constructOnce = (type: Function): unknown =>
  obtain(providers.constructed, type, () => forAllFlows(() => construct(type)));

export const resolveClass = (type: Function): unknown => lookUp(type, constructOnce);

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
export const keepsInstanceOf = (type: Function): boolean => providers.current?.keeps(type) ?? true;
