import { linkOf, methodOf, type Link } from '../chain/index.js';
import { noteChainOf, rejecting } from '../install/index.js';
import { isExport, VIEWER } from '../seams/index.js';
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
import { Spies, type Exposed } from './spies.js';

/** Gives, for the method that was found, the function to put the decorators around. */
export type Pick = (found: Fn) => Fn;

/** Gives the chain for the calls of a viewed function, or of what that offers to `util.promisify`. */
export type DecorateCall = (fn: Fn) => Link;

const OF_OLD_FUNCTIONS = new Set<Key>(['prototype', 'arguments', 'caller']);

const isExtra = (key: Key): boolean => key !== 'length' && key !== 'name' && !OF_OLD_FUNCTIONS.has(key);

const hasProperties = (fn: Fn): boolean => Reflect.ownKeys(fn).some(isExtra);

/** Express tells an error handler by its `length`, and Fastify a hook with a callback. */
const withSignatureOf = ({ name, length }: Fn, call: Fn): Fn =>
  Object.defineProperties(call, { name: { value: name }, length: { value: length } });

/** `call`, `apply` and `bind` have to be called on the view, or they would go past it. */
export const callsItsReceiver = (key: Key, method: Fn): boolean =>
  (key === 'call' || key === 'apply' || key === 'bind') && isUniversal(method, key);

/** The traps of a view: it exposes a function of its own for each method, and all else goes straight through. */
export abstract class View extends Forwarder {
  readonly #exposed = new Map<Key, Exposed>();
  #boundMethods: BoundMethods | undefined;
  #spies: Spies | undefined;
  readonly #decorateCall: DecorateCall | undefined;
  #calls: Link | undefined;

  constructor(sort: unknown, decorateCall?: DecorateCall) {
    super(sort);
    this.#decorateCall = decorateCall;
    if (isFunction(sort)) noteChainOf(this.proxy, () => this.#chainOfCalls());
  }

  /** How a method is to be called. The answer is asked for its chain at each call. */
  protected abstract chainOf(key: Key, method: Fn, pick: Pick): () => Link;

  /** Whether the view was asked by name to decorate this key. */
  protected isNamed(_key: Key): boolean {
    return false;
  }

  /** Whether its decorators may have state, which a new chain would lose. */
  protected hasState(): boolean {
    return false;
  }

  /** The innermost link of a method's chain. Through it, a cache sees a guard on the object behind the view. */
  protected endOf(key: Key, method: Fn, receiver: object, holder = this.behind()): Link {
    return linkOf(method, receiver, { holder, key, field: 'value' });
  }

  /** What was last exposed under this key. */
  protected known(key: Key): Exposed | undefined {
    return this.#exposed.get(key);
  }

  /** Makes the function for a method, which is exposed for as long as the method stays the same. */
  protected expose(key: Key, method: Fn, call: Fn = this.#callOf(key, method)): Fn {
    const fn = hasProperties(method)
      ? (new FunctionView(method, (each) => linkOf(each === method ? call : this.#callOf(key, method, true)))
          .proxy as Fn)
      : withSignatureOf(method, call);
    return this.#keep({ key, method, call, fn });
  }

  #keep(exposed: Exposed): Fn {
    this.#exposed.set(exposed.key, exposed);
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
    const known = this.known(key);
    if (known?.method === value) return known.fn;

    if (key === 'constructor' || isClass(value)) return value;
    if (callsItsReceiver(key, value) && !this.isNamed(key)) return value;
    if (key === PROMISIFIED && this.#decorateCall) {
      const chain = this.#decorateCall(value);
      const call = rejecting(chain.call);
      noteChainOf(call, () => chain);
      return this.#keep({ key, method: value, call, fn: call });
    }
    if (!findProperty(object, key)?.get || isExport(object, key)) return this.expose(key, value);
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

  #writeMethod(key: Key, fn: Fn, write: (method: unknown) => boolean): boolean {
    return (this.#spies ??= new Spies(this.#exposed)).write(this.behind(), key, fn, write);
  }

  apply(_blank: object, receiver: unknown, args: unknown[]): unknown {
    return apply(this.#chainOfCalls().call, receiver, args);
  }

  #chainOfCalls(): Link {
    return (this.#calls ??= (this.#decorateCall ?? linkOf)(this.behind() as Fn));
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

  protected chainOf(key: Key, method: Fn, pick: Pick): () => Link {
    const link = this.endOf(key, pick(method), this.real());
    return () => link;
  }
}
