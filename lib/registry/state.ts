import type { Kind, Subject } from '../types.js';
import type { Fn, Key } from '../util/reflect.js';
import type { Link } from './chain.js';
import type { Events } from './events.js';

/** The field of a property descriptor that holds a target's function. */
export type Part = 'value' | 'get' | 'set';

/** Where a target's function lives. The holder is a class's prototype, a class (statics) or any object. */
export interface Place {
  readonly holder: object;
  readonly key: Key;
  readonly part: Part;
}

/** All that the registry knows of one target. */
export interface Target extends Place {
  readonly subject: Subject;
  /** In the order in which they were set. */
  entries: readonly Entry[];
  /** Innermost first. Empty unless installed; more than one only when `@use` surrounds a foreign wrapper. */
  patches: readonly Patch[];
  /** Grows with every change to `entries` or `patches`. */
  revision: number;
  /** How many handles that are not yet disposed asked for the present install. */
  claims: number;
  /** Whether `@use` installed it, which makes the install part of the class. */
  declared?: boolean;
  /** The innermost link of `decorate()` chains that end in this target. */
  end?: Link;
  ref?: WeakRef<Target>;
}

/** One decorator on one target. */
export interface Entry {
  /** As it was given: a factory or a reference. */
  readonly decorator: unknown;
  readonly factory: Fn;
  readonly name: string;
  readonly priority: number;
  /** Whether the name was given, and so can be replaced. */
  readonly named?: boolean;
  /** The handle that set it. */
  readonly handle?: object;
  /** For what `@use` declared: the patch that runs it, and its turn among all declarations. */
  readonly declared?: { readonly patch: Patch; readonly turn: number };
  /** Its place in the chain last composed. */
  link?: Link;
}

/** A function of ours that stands in a property in place of the original. */
export interface Patch {
  fn: Fn;
  /** The original, or a call-time look-up of an inherited one. */
  readonly below: Fn;
  readonly inherited: boolean;
  /** The innermost link of its chains. */
  end?: Link;
  /** Without one, the patch is a pass-through. */
  target?: Target | undefined;
  /** The composed chain, until the next change. */
  run: Fn | undefined;
}

/** A composed `decorate()` call, good until one of its targets changes. */
export interface Route {
  readonly kind: Kind | undefined;
  /** None if the route serves every instance of a class. */
  readonly receiver: object | undefined;
  readonly targets: readonly Target[];
  readonly revision: number;
  readonly subject: Subject | undefined;
  readonly run: Fn;
}

export type Routes = WeakMap<object, Map<Key, Route>>;

export interface Binding {
  readonly make: () => unknown;
  readonly kept: boolean;
}

export interface Providers {
  readonly classes: WeakMap<object, Binding>;
  readonly aliases: Map<string, Binding>;
  readonly resolvers: Fn[];
  readonly constructed: WeakMap<object, unknown>;
}

/** Nothing here keeps an owner or receiver alive, but for what the container provides. */
interface State {
  readonly targets: WeakMap<object, Record<Part, Map<Key, Target>>>;
  /** The targets that have decorators or are installed. */
  readonly listed: Set<WeakRef<Target>>;
  readonly patches: WeakMap<object, Patch>;
  /** Declarations that wait to learn their holder, by their patch's function or their class's metadata. */
  readonly waiting: WeakMap<object, ((holder: object) => void)[]>;
  /** By the owner that the call names. */
  routes: Routes;
  /** By the prototype of the instance that the call names. */
  readonly instanceRoutes: Routes;
  providers?: Providers | undefined;
  events?: Events;
  /** Runs a call and fires its events. There only while a call event may have a listener. */
  watch:
    | ((subject: Subject | undefined, run: Fn, receiver: unknown, args: readonly unknown[]) => unknown)
    | undefined;
  turns: number;
}

// Every copy of the package works on this one state. Raise the version when its shape changes.
const KEY = Symbol.for('decorator-registry/v1');

if (!(KEY in globalThis)) {
  const value: State = {
    targets: new WeakMap(),
    listed: new Set(),
    patches: new WeakMap(),
    waiting: new WeakMap(),
    routes: new WeakMap(),
    instanceRoutes: new WeakMap(),
    watch: undefined,
    turns: 0,
  };
  Object.defineProperty(globalThis, KEY, { value, configurable: true });
}

export const state: State = Reflect.get(globalThis, KEY);
