import { composeFor } from '../registry/chain.js';
import { instanceOf } from '../registry/container.js';
import { checkOptions, fail } from '../registry/errors.js';
import { methodOf } from '../registry/reference.js';
import type { FacadeHooks, ReceiverOf } from '../types.js';
import { findMethod, isFunction, isObject, isString, type Fn, type Key } from '../util/reflect.js';
import { nameOf, show } from '../util/text.js';
import { hooksFactory, type Log } from './facade-call.js';
import { findHooks, methodNames, sortHooks, type Hook, type Order } from './facade-hooks.js';
import { checkObject, isOrdinary, subjectIn, View } from './view.js';

export interface FacadeOptions<Pre extends string = string, Post extends string = string> {
  /** Hook names in running order, or such lists keyed by `preGetAll`, `postGetAll`, ... */
  order?: Order | undefined;
  /** Other words for `pre` and `post`. */
  prefixes?: { pre?: Pre; post?: Post } | undefined;
  /** Hears of each hook and method that ran, was skipped or failed. */
  log?: Log | undefined;
}

const isNames = (value: unknown): boolean => Array.isArray(value) && value.every(isString);
const isOrder = (value: unknown): boolean =>
  Array.isArray(value) ? isNames(value) : isObject(value) && Object.values(value).every(isNames);
const isWord = (value: unknown): boolean => isString(value) && value !== '';

class Facade extends View {
  readonly #target: object;
  /** A class's prototype, or the object itself. */
  readonly #shape: object;
  readonly #host: object;
  readonly #options: FacadeOptions;
  #hooks: Hook[] | undefined;

  constructor(target: object, host: object, options: FacadeOptions) {
    super();
    this.#target = target;
    this.#shape = (isFunction(target) && target.prototype) || target;
    this.#host = host;
    this.#options = options;
    // A class that is nothing but abstract methods shows them only on its instance.
    if (this.#shape === target || methodNames(this.#shape).length) this.#hooksFor(this.#shape);
  }

  #hooksFor(object: object): Hook[] {
    if (this.#hooks) return this.#hooks;
    const subject = `facade(${nameOf(this.#target)})`;
    const { order = [], prefixes: { pre = 'pre', post = 'post' } = {} } = this.#options;
    const found = findHooks(this.#host, methodNames(object), { pre, post }, subject);
    return (this.#hooks = sortHooks(found, order, subject));
  }

  protected behind(): object {
    return this.#shape === this.#target ? this.#target : instanceOf(this.#target as Function);
  }

  override get(blank: object, key: Key, receiver: unknown): unknown {
    // The container is asked when a method is called, not when it is looked up. `await` looks up `then`.
    const method = key === 'constructor' ? undefined : findMethod(this.#shape, key);
    if (method) return this.method(key, method);
    return key === 'then' ? undefined : super.get(blank, key, receiver);
  }

  protected decorate(key: Key, declared: Fn): Fn {
    let last: { instance: object; method: Fn; chain: Fn } | undefined;
    return (...args: unknown[]): unknown => {
      const instance = this.behind();
      const method = methodOf(instance, key);
      if (last?.instance !== instance || last.method !== method) {
        const hooks = this.#hooksFor(instance).filter((hook) => hook.method === key);
        const isHooked = hooks.length || isOrdinary(key, declared);
        const factories = isHooked ? [hooksFactory(this.#host, hooks, this.#options.log)] : [];
        const chain = composeFor(instance, method, factories, subjectIn(this.#target, key, instance));
        last = { instance, method, chain };
      }
      return last.chain(...args);
    };
  }
}

/**
 * A view of an object, or of the container's instance of a class, with hooks that are found by name.
 *
 * @example
 * const Users = facade(UserService, {
 *   preGetAll: () => (cached ? () => cached : undefined),
 *   postGetAll: (args, users) => users.filter((user) => user.active),
 * });
 */
export function facade<
  Target extends object,
  Names extends PropertyKey,
  Pre extends string = 'pre',
  Post extends string = 'post',
>(
  target: Target,
  hooks: FacadeHooks<ReceiverOf<Target>, Names, Pre, Post>,
  options?: FacadeOptions<Pre, Post>,
): ReceiverOf<Target>;
export function facade(target: unknown, hooks: unknown, options: FacadeOptions = {}): object {
  checkObject(target, 'facade()');
  if (!isObject(hooks) || isFunction(hooks) || Array.isArray(hooks)) {
    const problem = `expected an object of hooks, got ${show(hooks)}. Pass { preGetAll() {} }, or an instance.`;
    fail('INVALID_DECORATOR', 'facade()', problem);
  }
  checkOptions('facade()', options, {
    order: [isOrder, 'an array of hook names, or an object of such arrays'],
    prefixes: [isObject, '{ pre, post }'],
    log: [isFunction, 'a function'],
  });
  const { prefixes = {} } = options;
  checkOptions('facade()', prefixes, { pre: [isWord, 'a word'], post: [isWord, 'a word'] });
  if ((prefixes.pre ?? 'pre') === (prefixes.post ?? 'post')) {
    fail('INVALID_ARGUMENT', 'facade()', 'the two `prefixes` are the same. Make them differ.');
  }
  return new Facade(target, hooks, options).proxy(isFunction(target) ? undefined : target);
}
