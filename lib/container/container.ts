import { fail } from '../errors/index.js';
import { forAllFlows, noteChange } from '../seams/index.js';
import {
  didYouMean,
  findMethod,
  isClass,
  isFunction,
  isGenerator,
  isString,
  keysOf,
  show,
  type Class,
} from '../util/index.js';
import { bindings, bound, noBindings, noteImplementation, unbound } from './bindings.js';
import { construct, PROVIDE_IT } from './construct.js';
import { lookUp, providers, resolveClass, type ContainerKey } from './providers.js';

/** What a key resolves to: a class's instance, or anything at all for a string. */
type Provided<K> = K extends { prototype: infer Instance } ? Instance : unknown;

/** A function that makes what a key resolves to, or a class whose instances are that. */
// `any`, because a class with any parameters may come from its own binding or a resolver.
type Source<K> = (() => Provided<K>) | (abstract new (...args: any) => Provided<K>);

export interface Container {
  /** Provides `key` anew at every resolve, from a function or a class: `bind(Gateway, Stripe)`. */
  bind<K extends Class | string>(key: K, source: Source<K>): Container;
  /** The same, but only once, at the first resolve: `singleton('cacher', Cacher)`. */
  singleton<K extends Class | string>(key: K, source: Source<K>): Container;
  /** Asks a DI container about every unbound key, each time. `undefined` means "not mine". */
  // `any`, because each DI container has a token type of its own.
  use(resolver: (key: any) => unknown): Container;
  /** What is bound; else what a resolver gives; else the class constructed once, without arguments. */
  resolve<K extends Class | string>(key: K): Provided<K>;
  /** Drops all bindings, resolvers and kept instances. */
  reset(): Container;
}

function checkKey(key: unknown): asserts key is ContainerKey {
  if (isString(key) || isFunction(key)) return;
  const problem = `expected a class or a string as the key, got ${show(key)}. Is there a circular import?`;
  fail('INVALID_ARGUMENT', 'container', problem);
}

function refuseValue(value: unknown): never {
  fail(
    'INVALID_ARGUMENT',
    'container',
    `expected a function to call, got ${show(value)}. Write () => value.`,
  );
}

function changed(): Container {
  providers.current = bindings;
  noteChange();
  return container;
}

/** A `function` whose instances have methods, as many libraries' classes and all that are compiled for ES5 are. */
const isOldStyleClass = ({ prototype }: Function): boolean =>
  !isGenerator(prototype) &&
  keysOf(prototype).some((key) => key !== 'constructor' && findMethod(prototype, key));

/** Returns how to make a class for a key: by its own binding, unless that is this one, or a resolver, or anew. */
function bindClass(key: ContainerKey, type: Class): () => unknown {
  // An old-style class may do without the parameters that it declares, as EventEmitter does.
  const make = isClass(type) ? construct : (): unknown => Reflect.construct(type, []);
  if (type === key) return () => unbound(type, make);
  if (!isString(key)) noteImplementation(key, type);
  return () => lookUp(type, make);
}

function provide(key: unknown, source: unknown, isKept: boolean): Container {
  checkKey(key);
  if (!isFunction(source)) refuseValue(source);
  const make = isClass(source) || isOldStyleClass(source) ? bindClass(key, source) : source;
  let made: [unknown] | undefined;
  const binding = { isKept, make: isKept ? () => (made ??= [forAllFlows(make)])[0] : make };
  if (isString(key)) bound.aliases.set(key, binding);
  else bound.classes.set(key, binding);
  return changed();
}

function refuseAlias(alias: string): never {
  const hint = didYouMean(alias, [...bound.aliases.keys()]);
  fail('UNRESOLVED', show(alias), `nothing provides it. ${hint}${PROVIDE_IT}`);
}

export function resolve(key: unknown): unknown {
  checkKey(key);
  return isString(key) ? lookUp(key, refuseAlias) : resolveClass(key);
}

/**
 * Provides the instances behind class targets, references, middleware aliases and facades.
 *
 * @example
 * container.singleton(Mailer, () => new Mailer(transport));
 * decorate([Mailer, 'send'], [message]); // runs on that instance
 */
export const container: Container = {
  bind: (key, source) => provide(key, source, false),
  singleton: (key, source) => provide(key, source, true),
  use(resolver) {
    if (!isFunction(resolver) || isClass(resolver)) refuseValue(resolver);
    bound.resolvers.unshift(resolver);
    return changed();
  },
  resolve: resolve as Container['resolve'],
  reset() {
    Object.assign(bound, noBindings());
    providers.constructed = new WeakMap();
    return changed();
  },
};
