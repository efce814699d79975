import { linkOf, methodOf, type Link } from '../chain/index.js';
import { noteChainOf, rejecting } from '../install/index.js';
import { isExport, VIEWER } from '../seams/index.js';
import {
  apply,
  findProperty,
  isClass,
  isFunction,
  isUniversal,
  named,
  PROMISIFIED,
  read,
  type Fn,
  type Key,
} from '../util/index.js';
import { sharingChains, type CallOf } from './bound-methods.js';
import { Forwarder } from './forwarder.js';
import { Spies, type Exposed } from './spies.js';

/** Gives, for the method that was found, the function to put the decorators around. */
export type Pick = (found: Fn) => Fn;

/** How a view differs from one that decorates plain methods alone. */
export interface Traits {
  /** Gives the chain for the calls of a viewed function, or of what that offers to `util.promisify`. */
  readonly decorateCall?: ((fn: Fn) => Link) | undefined;
  /** Runs the guards of a viewed function for `new`. */
  readonly beforeNew?: (args: unknown[]) => void;
  /** The keys that it was asked by name to decorate. */
  readonly only?: readonly Key[] | undefined;
  /** A user's factories may have state, which a new chain would lose. Those that run middleware have none. */
  readonly hasState?: boolean;
}

const OF_ANY_FUNCTION = new Set<Key>(['length', 'name', 'prototype', 'arguments', 'caller']);

const hasProperties = (fn: Fn): boolean => Reflect.ownKeys(fn).some((key) => !OF_ANY_FUNCTION.has(key));

/** Express tells an error handler by its `length`, and Fastify a hook with a callback. */
function withSignatureOf({ name, length }: Fn, call: Fn): Fn {
  // Each of these is slow, and `defineProperties` slower than both.
  if (length) Object.defineProperty(call, 'length', { value: length });
  return named(name, call);
}

/** `call`, `apply` and `bind` have to be called on the view, or they would go past it. */
export const callsItsReceiver = (key: Key, method: Fn): boolean =>
  (key === 'call' || key === 'apply' || key === 'bind') && isUniversal(method, key);

/** The traps of a view: it exposes a function of its own for each method, and all else goes straight through. */
export abstract class View extends Forwarder {
  /** What was last exposed under each key. */
  protected readonly exposed: Map<Key, Exposed> = new Map();
  readonly #traits: Traits;
  #callOfBound: CallOf | undefined;
  #spies: Spies | undefined;
  #calls: Link | undefined;

  constructor(sort: unknown, traits: Traits = {}) {
    super(sort);
    this.#traits = traits;
    if (isFunction(sort)) noteChainOf(this.proxy, () => this.#chainOfCalls());
  }

  /** How a method is to be called. The answer is asked for its chain at each call. */
  protected abstract chainOf(key: Key, method: Fn, pick: Pick): () => Link;

  /** Runs the guards of a method that is called with `new`. */
  protected beforeNew?(key: Key, method: Fn, args: unknown[]): void;

  /** The innermost link of a method's chain. Through it, a cache sees a guard on the object behind the view. */
  protected endOf(key: Key, method: Fn, receiver: object, holder = this.behind()): Link {
    return linkOf(method, receiver, { holder, key, field: 'value', method });
  }

  /** Makes the function for a method, which is exposed for as long as the method stays the same. */
  protected expose(key: Key, method: Fn, call: Fn = this.#callOf(key, method)): Fn {
    // An exported `function` may be a constructor.
    if (!hasProperties(method) && !(method.prototype && isExport(this.behind(), key)))
      return this.#keep({ key, method, call, fn: withSignatureOf(method, call) });
    const decorateCall = (each: Fn): Link => linkOf(each === method ? call : this.#callOf(key, method, true));
    const beforeNew = (args: unknown[]): void => this.beforeNew?.(key, method, args);
    return this.#keep({
      key,
      method,
      call,
      fn: new FunctionView(method, { decorateCall, beforeNew }).proxy as Fn,
    });
  }

  #keep(exposed: Exposed): Fn {
    this.exposed.set(exposed.key, exposed);
    return exposed.fn;
  }

  /** With `isPromisified`, it calls what the method offers to `util.promisify`. */
  #callOf(key: Key, method: Fn, isPromisified = false): Fn {
    const viewed = (...args: unknown[]): unknown => (this.#spies?.straight(viewed) ?? chain().call)(...args);
    const chain = this.chainOf(key, method, (found) =>
      isPromisified ? methodOf(found, PROMISIFIED) : (this.#spies?.methodFor(viewed, key, found) ?? found),
    );
    noteChainOf(viewed, chain);
    return viewed;
  }

  get(_blank: object, key: Key, receiver: unknown): unknown {
    if (key === VIEWER) return receiver === this.proxy ? this : undefined;
    const object = this.behind();
    const value = read(object, key);
    if (!isFunction(value) || (key === Symbol.hasInstance && receiver !== this.proxy)) return value;
    const known = this.exposed.get(key);
    if (known?.method === value) return known.fn;

    const { decorateCall, only, hasState } = this.#traits;
    if (key === 'constructor' || isClass(value)) return value;
    if (callsItsReceiver(key, value) && !only?.includes(key)) return value;
    if (key === PROMISIFIED && decorateCall) {
      const chain = decorateCall(value);
      const call = rejecting(chain.call);
      noteChainOf(call, () => chain);
      return this.#keep({ key, method: value, call, fn: call });
    }
    if (!findProperty(object, key)?.get || isExport(object, key)) return this.expose(key, value);
    // What a getter gives is a value, unless it is a method that the getter has bound.
    if (!String(value.name).startsWith('bound '))
      return only?.includes(key) ? this.expose(key, value) : value;
    if (!hasState) return this.expose(key, value);
    this.#callOfBound ??= sharingChains((...args) => this.#callOf(...args));
    return this.expose(key, value, this.#callOfBound(key, value));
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

  #writeMethod(key: Key, fn: Fn, write: (method: unknown) => boolean): boolean {
    return (this.#spies ??= new Spies(this.exposed)).write(this.behind(), key, fn, write);
  }

  apply(_blank: object, receiver: unknown, args: unknown[]): unknown {
    return apply(this.#chainOfCalls().call, receiver, args);
  }

  override construct(blank: object, args: unknown[], newTarget: Function): object {
    this.#traits.beforeNew?.(args);
    return super.construct(blank, args, newTarget);
  }

  #chainOfCalls(): Link {
    return (this.#calls ??= (this.#traits.decorateCall ?? linkOf)(this.behind() as Fn));
  }
}

/** A method that has properties, such as an HTTP client in a field. Its calls are decorated, and all else is as it was. */
class FunctionView extends View {
  readonly #fn: Fn;

  constructor(fn: Fn, traits: Traits) {
    super(fn, traits);
    this.#fn = fn;
  }

  protected behind(): object {
    return this.#fn;
  }

  protected chainOf(key: Key, method: Fn, pick: Pick): () => Link {
    const link = this.endOf(key, pick(method), this.real());
    return () => link;
  }
}
