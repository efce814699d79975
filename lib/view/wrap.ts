import { factoryOf, isPair, type Checked } from '../chain/index.js';
import { A_BOOLEAN, checkOptions, fail, METHOD_NAMES } from '../errors/index.js';
import type { MethodKey } from '../target/index.js';
import {
  didYouMean,
  isClass,
  isFunction,
  keysOf,
  memberName,
  read,
  type Given,
  type Key,
} from '../util/index.js';
import type { DecoratorsFor, Viewed } from './types.js';
import { A_WORD, checkCalls, checkObject, Wrapped } from './wrapped.js';

export interface WrapOptions<K = Key> {
  /** Decorate these methods alone. */
  only?: readonly K[] | undefined;
  /** Leave these methods as they are. */
  except?: readonly K[] | undefined;
  /** For a function that has methods: whether its own calls are decorated too. Without this, only a guard covers them. */
  calls?: boolean | undefined;
  /** What spans, errors and a cache's store call the function. For an object, it stands before each method's name. */
  name?: string | undefined;
}

function checkNames(object: object, { only = [], except = [] }: WrapOptions): void {
  for (const key of [...only, ...except]) {
    const value = read(object, key);
    const isNoMethod = only.includes(key) && (key === 'constructor' || isClass(value));
    if (isFunction(value) && !isNoMethod) continue;
    const problem = `no such method. ${didYouMean(key, keysOf(object))}List only methods in \`only\` and \`except\`.`;
    fail('INVALID_ARGUMENT', memberName(object, key), problem);
  }
}

/**
 * A view of an object or class whose methods run through decorators, the first outermost. For a function, it is
 * its calls that do; if the function has methods, that takes `{ calls: true }`. The original is untouched.
 *
 * @example
 * const logged = wrap(client, before((args, { name }) => console.log(name, args)), { except: ['close'] });
 * const guarded = wrap(deleteUser, guard(([user]) => user.isAdmin));
 */
export function wrap<
  T extends object,
  Args extends unknown[] = never,
  Result = any,
  This = any,
  D = never,
  Fitting extends DecoratorsFor<T, Args, Result, This> = never,
>(
  object: Viewed<T, Args, Result, This>,
  decorators: Checked<DecoratorsFor<Given<T>, Given<Args>, Given<Result>, Given<This>>, D, Fitting>,
  options?: WrapOptions<MethodKey<T>>,
): T;
export function wrap(object: unknown, decorators: unknown, options: WrapOptions = {}): object {
  checkObject(object, 'wrap()');
  checkOptions('wrap()', options, {
    only: METHOD_NAMES,
    except: METHOD_NAMES,
    calls: A_BOOLEAN,
    name: A_WORD,
  });
  checkNames(object, options);
  const list: readonly unknown[] =
    Array.isArray(decorators) && !isPair(decorators) ? decorators : [decorators];
  const innermostFirst = list.map((decorator) => ({ factory: factoryOf(decorator, 'wrap()') })).reverse();
  checkCalls(object, options, 'wrap()');
  return new Wrapped(object, innermostFirst, {
    only: options.only?.slice(),
    except: options.except?.slice(),
    calls: options.calls,
    name: options.name,
    hasState: true,
  }).proxy;
}
