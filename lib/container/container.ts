import { forAllFlows } from '../seams/index.js';
import {
  didYouMean,
  fail,
  isClass,
  isFunction,
  isObject,
  isString,
  noteChange,
  processWide,
  show,
  type Class,
  type Fn,
} from '../util/index.js';
import { construct, PROVIDE_IT } from './construct.js';

/** What a key resolves to: a class's instance, or anything at all for a string. */
type Provided<K> = K extends { prototype: infer Instance } ? Instance : unknown;

export interface Container {
  /** Provides `key` by calling `make` at every resolve. */
  bind<K extends Class | string>(key: K, make: () => Provided<K>): Container;
  /** Provides `key` by calling `make` once, at the first resolve. */
  singleton<K extends Class | string>(key: K, make: () => Provided<K>): Container;
  /** Asks a DI container about every unbound key, each time. `undefined` means "not mine". */
  // `any`, because each DI container has a token type of its own.
  use(resolver: (key: any) => unknown): Container;
  /** What is bound; else what a resolver gives; else the class constructed once, without arguments. */
  resolve<K extends Class | string>(key: K): Provided<K>;
  /** Drops all bindings, resolvers and kept instances. */
  reset(): Container;
}

interface Binding {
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

const noProviders = (): Providers => ({
  classes: new WeakMap(),
  aliases: new Map(),
  resolvers: [],
  constructed: new WeakMap(),
});

const providers = processWide('container', noProviders());

function checkKey(key: unknown): asserts key is Class | string {
  if (isString(key) || isFunction(key)) return;
  const problem = `expected a class or a string as the key, got ${show(key)}. Is there a circular import?`;
  fail('INVALID_ARGUMENT', 'container', problem);
}

function checkFunction(value: unknown): void {
  if (isFunction(value) && !isClass(value)) return;
  fail(
    'INVALID_ARGUMENT',
    'container',
    `expected a function to call, got ${show(value)}. Write () => value.`,
  );
}

function changed(): Container {
  noteChange();
  return container;
}

function provide(key: unknown, make: () => unknown, isKept: boolean): Container {
  checkKey(key);
  checkFunction(make);
  let made: [unknown] | undefined;
  const binding: Binding = { isKept, make: isKept ? () => (made ??= [forAllFlows(make)])[0] : make };
  if (isString(key)) providers.aliases.set(key, binding);
  else providers.classes.set(key, binding);
  return changed();
}

export function resolve(key: unknown): unknown {
  checkKey(key);
  const { classes, aliases, resolvers, constructed } = providers;
  const binding = isString(key) ? aliases.get(key) : classes.get(key);
  if (binding) return binding.make();

  for (const resolver of resolvers) {
    const value: unknown = resolver(key);
    if (value !== undefined) return value;
  }

  if (isString(key)) {
    fail(
      'UNRESOLVED',
      show(key),
      `nothing provides it. ${didYouMean(key, [...aliases.keys()])}${PROVIDE_IT}`,
    );
  }
  if (!constructed.has(key))
    constructed.set(
      key,
      forAllFlows(() => construct(key)),
    );
  return constructed.get(key);
}

/** The container's instance of a class, where a method is to be called on it. */
export function instanceOf(type: Function): object {
  const instance = resolve(type);
  const isPending = instance instanceof Promise && !(instance instanceof type);
  if (isObject(instance) && !isPending) return instance;
  const given = isPending ? 'a promise' : show(instance);
  return fail('UNRESOLVED', show(type), `the container gave ${given}. Make it return an instance.`);
}

/** Whether a class resolves to one and the same instance until the container changes. */
export function keepsInstanceOf(type: Function): boolean {
  const { classes, resolvers } = providers;
  return classes.get(type)?.isKept ?? !resolvers.length;
}

/**
 * Provides the instances behind class targets, references, middleware aliases and facades.
 *
 * @example
 * container.singleton(Mailer, () => new Mailer(transport));
 * decorate([Mailer, 'send'], [message]); // runs on that instance
 */
export const container: Container = {
  bind: (key, make) => provide(key, make, false),
  singleton: (key, make) => provide(key, make, true),
  use(resolver) {
    checkFunction(resolver);
    providers.resolvers.unshift(resolver);
    return changed();
  },
  resolve: resolve as Container['resolve'],
  reset() {
    Object.assign(providers, noProviders());
    return changed();
  },
};
