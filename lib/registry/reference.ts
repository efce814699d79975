import type { Context } from '../types.js';
import {
  findMethod,
  isClass,
  isFunction,
  isKey,
  isObject,
  keysOf,
  named,
  read,
  type Fn,
  type Key,
} from '../util/reflect.js';
import { didYouMean, memberName, show } from '../util/text.js';
import { wrapperOf } from './chain.js';
import { instanceOf } from './container.js';
import { fail } from './errors.js';
import { isShared } from './shared.js';

/** `[ClassOrObject, 'method']`, whether or not there is such a method. */
export const isPair = (value: unknown): value is readonly [object, Key] =>
  Array.isArray(value) && value.length === 2 && isObject(value[0]) && isKey(value[1]);

const prototypeOf = (source: object): object | undefined =>
  isFunction(source) ? source.prototype : undefined;

export const hasMethod = (source: object, key: Key): boolean =>
  !!(findMethod(source, key) ?? findMethod(prototypeOf(source), key));

function noMethod(source: object, key: Key): never {
  const hint = didYouMean(key, [source, prototypeOf(source)].flatMap(keysOf));
  const problem = `no such method. ${hint}Name a method, or pass an instance if it is a field.`;
  return fail('INVALID_DECORATOR', memberName(source, key), problem);
}

/** The method under `key`, as it is now. */
export function methodOf(provider: object, key: Key): Fn {
  const method = read(provider, key);
  return isFunction(method) ? method : noMethod(provider, key);
}

/** How to get the object that has a reference's method: the source itself, or the container's instance. */
export function providerOf(source: object, key: Key): () => object {
  if (!hasMethod(source, key)) noMethod(source, key);
  return findMethod(source, key) ? () => source : () => instanceOf(source as Function);
}

/** Checks a decorator, and turns a reference into a factory. */
export function factoryOf(decorator: unknown, subject: string): Fn {
  if (isFunction(decorator) && !isClass(decorator)) return decorator;
  if (!isPair(decorator)) {
    const problem = `expected a decorator, got ${show(decorator)}. Pass (next) => wrapper, or [ClassOrObject, 'method'].`;
    fail('INVALID_DECORATOR', subject, problem);
  }

  const [source, key] = decorator;
  const provide = providerOf(source, key);
  const own = findMethod(source, key);
  if (own && isShared(own)) return own;

  const name = String(key);
  return named(name, (next: Fn, context: Context<unknown>): Fn => {
    let provider: object | undefined;
    let wrapper: Fn;
    // The container is asked at every call, and the method runs again only for a new answer.
    return (...args: unknown[]): unknown => {
      const current = provide();
      if (current !== provider) {
        wrapper = wrapperOf(named(name, methodOf(current, key).bind(current)), next, context);
        provider = current;
      }
      return wrapper.apply(context.instance, args);
    };
  });
}

export const isSameDecorator = (a: unknown, b: unknown): boolean =>
  a === b || (isPair(a) && isPair(b) && a[0] === b[0] && a[1] === b[1]);
