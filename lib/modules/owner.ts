// The object that stands for a module. The core patches its properties as any others, and the module's variables follow.

import { linkOf } from '../chain/index.js';
import { disguise, findSite, noteChainOf } from '../install/index.js';
import {
  apply,
  findProperty,
  isFunction,
  isObject,
  named,
  PROMISIFIED,
  read,
  type Fn,
  type Key,
} from '../util/index.js';

/** A variable of a module, with the names under which it is exported. */
export type Binding = readonly [names: readonly string[], get: () => unknown, set: (value: unknown) => void];

/** The same function, run on the receiver that `swap` gives for its own. */
function withReceiver(fn: Fn, swap: (receiver: unknown) => unknown): Fn {
  function constructible(this: unknown): unknown {
    return new.target ? Reflect.construct(fn, arguments, new.target) : apply(fn, swap(this), arguments);
  }
  const { plain } = {
    plain(this: unknown): unknown {
      return apply(fn, swap(this), arguments);
    },
  };
  const result = disguise(Object.hasOwn(fn, 'prototype') ? constructible : plain, fn);
  noteChainOf(result, () => linkOf(fn));
  const promisified = read(fn, PROMISIFIED);
  if (!isFunction(promisified)) return result;
  const value = promisified === fn ? result : withReceiver(promisified, swap);
  return Object.defineProperty(result, PROMISIFIED, { value, configurable: true });
}

/** Whether a call is on nothing or on a namespace. Node, Vite and Vitest all tag theirs. */
const isNoReceiver = (receiver: unknown): boolean =>
  receiver === undefined || (isObject(receiver) && read(receiver, Symbol.toStringTag) === 'Module');

/**
 * `tax()`, `billing.tax()` and `decorate()` share their decorators' state, so all have the owner as receiver. The
 * function must not see that. So each function has two forms: one for a variable, and one for the owner's property.
 */
export class IncludedModule {
  readonly owner: object;
  readonly #bindings: readonly Binding[];
  readonly #byName: Map<Key, Binding>;
  readonly #asProperty = new WeakMap<Fn, Fn>();
  readonly #asVariable = new WeakMap<Fn, Fn>();

  constructor(name: string, bindings: readonly Binding[]) {
    this.#bindings = bindings;
    this.#byName = new Map(bindings.flatMap((binding) => binding[0].map((each) => [each, binding] as const)));
    const type = named(name, function () {}); // Messages and caches call an object after its class.
    this.owner = new Proxy(Object.create(type.prototype), {
      ownKeys: () => [...this.#byName.keys()],
      has: (object, key) => this.#byName.has(key) || key in object,
      get: (object, key) => (this.#byName.has(key) ? this.#read(key) : object[key]),
      getOwnPropertyDescriptor: (_, key) =>
        this.#byName.has(key)
          ? { value: this.#read(key), writable: true, enumerable: true, configurable: true }
          : undefined,
      defineProperty: (_, key, { value }) =>
        this.#byName.has(key) && isFunction(value) && this.#write(key, value),
    });
  }

  /** All names for one function are one target. It goes by the name that it has had, or else by the function's own. */
  keyOf([, get]: Binding): string {
    const fn = get() as Fn;
    const names = this.#holding(fn).flatMap(([each]) => each);
    return (
      names.find((key) => findSite({ holder: this.owner, key, field: 'value' })) ??
      names.find((name) => name === fn.name) ??
      names.find((name) => name !== 'default') ??
      'default'
    );
  }

  /** Whether a variable holds this function, or has held it. */
  declares(fn: Fn): boolean {
    return this.#asProperty.has(fn) || this.#holding(fn).length > 0;
  }

  #holding(value: unknown): Binding[] {
    return this.#bindings.filter(([, get]) => get() === value);
  }

  #pair(variable: Fn, property: Fn): void {
    this.#asProperty.set(variable, property);
    this.#asVariable.set(property, variable);
  }

  #read(key: Key): unknown {
    const { owner } = this;
    const value = this.#byName.get(key)![1]();
    if (!isFunction(value)) return value;
    if (!this.#asProperty.has(value))
      this.#pair(
        value,
        withReceiver(value, (receiver) => (receiver === owner ? undefined : receiver)),
      );
    return this.#asProperty.get(value);
  }

  #write(key: Key, fn: Fn): true {
    if (!this.#asVariable.has(fn))
      this.#pair(
        withReceiver(fn, (receiver) => (isNoReceiver(receiver) ? this.owner : receiver)),
        fn,
      );
    const [old, variable] = [this.#byName.get(key)![1]() as Fn, this.#asVariable.get(fn)!];
    // The module reads and writes a function's properties through its variable, as in `count.calls++`.
    for (const each of Object.keys(old)) Reflect.defineProperty(variable, each, findProperty(old, each)!);
    for (const [, , set] of this.#holding(old)) set(variable);
    return true;
  }
}
