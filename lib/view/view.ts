import { rejecting } from '../install/index.js';
import { VIEWER } from '../seams/index.js';
import {
  apply,
  findProperty,
  isClass,
  isFunction,
  isUniversal,
  PROMISIFIED,
  read,
  type Fn,
  type Key,
} from '../util/index.js';
import { Forwarder } from './forwarder.js';
import { BoundMethods, isBound } from './bound-methods.js';
import type { Exposed } from './exposed.js';
import { Spies } from './spies.js';

/** Gives the function to run, at each call. While a spy has replaced the method, it is told which that was. */
export type ChainSource = (replaced?: Fn) => Fn;

/** Puts decorators around a viewed function, or around what that offers to `util.promisify`. */
export type DecorateCall = (fn: Fn) => Fn;

const OF_OLD_FUNCTIONS = new Set<Key>(['prototype', 'arguments', 'caller']);

const isExtra = (key: Key): boolean => key !== 'length' && key !== 'name' && !OF_OLD_FUNCTIONS.has(key);

const hasProperties = (fn: Fn): boolean => Reflect.ownKeys(fn).some(isExtra);

/** `call`, `apply` and `bind` have to be called on the view, or they would go past it. */
export const callsItsReceiver = (key: Key, method: Fn): boolean =>
  (key === 'call' || key === 'apply' || key === 'bind') && isUniversal(method, key);

/** The traps of a view: it exposes a function of its own for each method, and all else goes straight through. */
export abstract class View extends Forwarder {
  #exposed: Map<Key, Exposed> | undefined;
  #boundMethods: BoundMethods | undefined;
  #spies: Spies | undefined;
  readonly #decorateCall: DecorateCall | undefined;
  #call: Fn | undefined;

  constructor(sort: unknown, decorateCall?: DecorateCall) {
    super(sort);
    this.#decorateCall = decorateCall;
  }

  /** How a method is to be called. With `isPromisified`, it is what the method offers to `util.promisify`. */
  protected abstract chainOf(key: Key, method: Fn, isPromisified: boolean): ChainSource;

  /** Whether the view was asked by name to decorate this key. */
  protected isNamed(_key: Key): boolean {
    return false;
  }

  /** Whether its decorators may have state, which a new chain would lose. */
  protected hasState(): boolean {
    return false;
  }

  protected watched(key: Key, method: Fn): Fn {
    return this.#spies?.watched(key, method) ?? method;
  }

  /** What was last exposed under this key. */
  protected known(key: Key): Exposed | undefined {
    return this.#exposed?.get(key);
  }

  /** Makes the function for a method, which is exposed for as long as the method stays the same. */
  protected expose(key: Key, method: Fn, call: Fn = this.#callOf(key, method)): Fn {
    const fn = hasProperties(method)
      ? (new FunctionView(method, (each) => (each === method ? call : this.#callOf(key, each, true)))
          .proxy as Fn)
      : call;
    return this.#keep({ key, method, call, fn });
  }

  #keep(exposed: Exposed): Fn {
    (this.#exposed ??= new Map()).set(exposed.key, exposed);
    return exposed.fn;
  }

  #callOf(key: Key, method: Fn, isPromisified = false): Fn {
    const chain = this.chainOf(key, this.watched(key, method), isPromisified);
    const viewed = (...args: unknown[]): unknown =>
      (this.#spies ? this.#spies.choose(viewed, chain) : chain())(...args);
    return viewed;
  }

  get(_blank: object, key: Key, receiver: unknown): unknown {
    if (key === VIEWER) return receiver === this.proxy ? this : undefined;
    const object = this.behind();
    const value = read(object, key);
    if (!isFunction(value) || (key === Symbol.hasInstance && receiver !== this.proxy)) return value;
    const known = this.known(key);
    if (known?.method === value) return known.fn;

    if (key === 'constructor' || isClass(value)) return value;
    if (callsItsReceiver(key, value) && !this.isNamed(key)) return value;
    if (key === PROMISIFIED && this.#decorateCall) {
      const call = rejecting(this.#decorateCall(value));
      return this.#keep({ key, method: value, call, fn: call });
    }
    if (!findProperty(object, key)?.get) return this.expose(key, value);
    // What a getter gives is a value, unless it is a method that the getter has bound.
    if (!isBound(value)) return this.isNamed(key) ? this.expose(key, value) : value;
    if (!this.hasState()) return this.expose(key, value);
    this.#boundMethods ??= new BoundMethods((...args) => this.#callOf(...args));
    return this.expose(key, value, this.#boundMethods.callOf(key, value));
  }

  override set(blank: object, key: Key, value: unknown, receiver: unknown): boolean {
    const write = (each: unknown): boolean => super.set(blank, key, each, receiver);
    return receiver === this.proxy && isFunction(value) ? this.#writeMethod(key, value, write) : write(value);
  }

  override defineProperty(blank: object, key: Key, property: PropertyDescriptor): boolean {
    if (!isFunction(property.value)) return super.defineProperty(blank, key, property);
    return this.#writeMethod(key, property.value, (value) =>
      super.defineProperty(blank, key, { ...property, value }),
    );
  }

  /** Puts a spy on or takes it off. The view's own functions never reach the object behind it. */
  #writeMethod(key: Key, fn: Fn, write: (method: unknown) => boolean): boolean {
    const object = this.behind();
    const restored = this.#spies?.restore(key, fn);
    if (restored) {
      this.#keep(restored.exposed);
      const isInherited = findProperty(Object.getPrototypeOf(object), key)?.value === restored.method;
      return isInherited ? Reflect.deleteProperty(object, key) : write(restored.method);
    }

    const known = this.known(key);
    if (!known) return write(fn);
    const method = read(object, key);
    if (fn === known.fn) return true;
    if (!write(fn)) return false;
    const spy = read(object, key);
    if (!isFunction(spy) || !isFunction(method) || spy === method) return true;
    (this.#spies ??= new Spies()).add(spy, known, method, this.real());
    return this.#exposed!.delete(key);
  }

  override apply(blank: object, receiver: unknown, args: unknown[]): unknown {
    if (!this.#decorateCall) return super.apply(blank, receiver, args);
    return apply((this.#call ??= this.#decorateCall(this.behind() as Fn)), receiver, args);
  }
}

/** A method that has properties, such as an HTTP client in a field. Its calls are decorated, and all else is as it was. */
class FunctionView extends View {
  readonly #fn: Fn;

  constructor(fn: Fn, decorateCall: DecorateCall) {
    super(fn, decorateCall);
    this.#fn = fn;
  }

  protected behind(): object {
    return this.#fn;
  }

  protected chainOf(_key: Key, method: Fn): ChainSource {
    const bound = method.bind(this.real());
    return () => bound;
  }
}
