import { composeFor } from '../registry/chain.js';
import { checkOptions, fail } from '../registry/errors.js';
import { factoryOf, isPair } from '../registry/reference.js';
import type { AnyDecorator, MethodKey, OneOrMany } from '../types.js';
import type { Rule } from '../util/options.js';
import { isFunction, isKey, keysOf, read, type Fn, type Key } from '../util/reflect.js';
import { didYouMean, memberName } from '../util/text.js';
import { checkObject, isOrdinary, subjectIn, View } from './view.js';

export interface WrapOptions<K = Key> {
  /** Decorate these methods alone. */
  only?: readonly K[] | undefined;
  /** Leave these methods as they are. */
  except?: readonly K[] | undefined;
}

const KEYS: Rule = [(value) => Array.isArray(value) && value.every(isKey), 'an array of method names'];

/** A view whose methods run through a fixed list of factories, outermost first. */
export class Wrapped extends View {
  readonly #object: object;
  readonly #factories: readonly Fn[];
  readonly #options: WrapOptions | undefined;

  constructor(object: object, factories: readonly Fn[], options?: WrapOptions) {
    super();
    this.#object = object;
    this.#factories = factories;
    this.#options = options;
  }

  protected behind(): object {
    return this.#object;
  }

  protected decorate(key: Key, method: Fn): Fn {
    const real = this.real();
    const { only, except } = this.#options ?? {};
    const chosen = (only?.includes(key) ?? isOrdinary(key, method)) && !except?.includes(key);
    if (!chosen) return method.bind(real);

    let chain: Fn | undefined;
    return (...args: unknown[]): unknown =>
      (chain ??= composeFor(real, method, this.#factories, subjectIn(real, key)))(...args);
  }
}

/**
 * A view of an object or class whose methods run through decorators, the first outermost.
 * The original is untouched.
 *
 * @example
 * const logged = wrap(client, before((args, { name }) => console.log(name, args)), { except: ['close'] });
 */
export function wrap<T extends object>(
  object: T,
  decorators: OneOrMany<AnyDecorator<T>>,
  options?: WrapOptions<MethodKey<T>>,
): T;
export function wrap(object: unknown, decorators: unknown, options: WrapOptions = {}): object {
  checkObject(object, 'wrap()');
  checkOptions('wrap()', options, { only: KEYS, except: KEYS });
  const { only, except } = options;
  for (const key of [...(only ?? []), ...(except ?? [])]) {
    if (isFunction(read(object, key))) continue;
    const problem = `no such method. ${didYouMean(key, keysOf(object))}List only methods in \`only\` and \`except\`.`;
    fail('INVALID_ARGUMENT', memberName(object, key), problem);
  }
  const list: readonly unknown[] =
    Array.isArray(decorators) && !isPair(decorators) ? decorators : [decorators];
  const factories = list.map((decorator) => factoryOf(decorator, 'wrap()'));
  return new Wrapped(object, factories, { only: only?.slice(), except: except?.slice() }).proxy(object);
}
