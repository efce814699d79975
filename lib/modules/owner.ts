// The object that stands for a module. The core patches its properties as any others, and the module's variables follow.

import { linkOf } from '../chain/index.js';
import { disguise, noteChainOf } from '../install/index.js';
import { isNamespace } from '../seams/index.js';
import { apply, isFunction, isObject, named, PROMISIFIED, read, type Fn, type Key } from '../util/index.js';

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
      get: (object, key) => (this.#isExport(key) ? this.#read(key) : object[key]),
      getOwnPropertyDescriptor: (_, key) =>
        this.#isExport(key)
          ? { value: this.#read(key), writable: true, enumerable: true, configurable: true }
          : undefined,
      defineProperty: (_, key, { value }) =>
        this.#isExport(key) && isFunction(value) && this.#write(key, value),
    });
  }

  /** All names for one function are one target. It goes by the function's own name, if that is among them. */
  keyOf([, get]: Binding): string {
    const fn = get() as Fn;
    const names = this.#holding(fn).flatMap(([each]) => each);
    return names.find((name) => name === fn.name) ?? names.find((name) => name !== 'default') ?? 'default';
  }

  /** Whether a variable holds this function, or has held it. */
  declares(fn: Fn): boolean {
    return this.#asProperty.has(fn) || this.#holding(fn).length > 0;
  }

  #isExport(key: Key): boolean {
    return key !== 'constructor' && this.#byName.has(key);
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
    if (!this.#asVariable.has(fn)) this.#pair(withReceiver(fn, toOwner(this.owner)), fn);
    for (const [, , set] of this.#holding(this.#byName.get(key)![1]())) set(this.#asVariable.get(fn));
    return true;
  }
}

/** Gives the owner for a call on nothing or on a namespace. Telling a namespace is slow, so the last is remembered. */
function toOwner(owner: object): (receiver: unknown) => unknown {
  let namespace: unknown;
  return (receiver) => {
    if (receiver === undefined || receiver === namespace) return owner;
    if (!isObject(receiver) || !isNamespace(receiver)) return receiver;
    namespace = receiver;
    return owner;
  };
}
