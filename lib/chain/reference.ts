import { instanceOf, showing } from '../container/index.js';
import { fail } from '../errors/index.js';
import {
  apply,
  didYouMean,
  findMethod,
  isClass,
  isFunction,
  isKey,
  isObject,
  keysOf,
  memberName,
  named,
  read,
  show,
  type Fn,
  type Key,
} from '../util/index.js';
import { linkTo, wrapperOf } from './compose.js';
import type { Context } from './context.js';
import { isMaker, isShared, marked, marksOf } from './marks.js';

/** `[ClassOrObject, 'method']`, whether or not there is such a method. */
export const isPair = (value: unknown): value is readonly [object, Key] =>
  Array.isArray(value) && value.length === 2 && isObject(value[0]) && isKey(value[1]);

const prototypeOf = (source: object): object | undefined =>
  isFunction(source) ? source.prototype : undefined;

/** The source's own method, or else that of its instances. */
function methodIn(source: object, key: Key): Fn | undefined {
  const prototype = prototypeOf(source);
  return findMethod(source, key) ?? (prototype && findMethod(showing(prototype, key), key));
}

export const hasMethod = (source: object, key: Key): boolean => !!methodIn(source, key);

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

/** `cache` in place of `cache()` would be called as a factory, and decorate nothing. */
export function refuseMaker(fn: Fn, where: string): void {
  if (!isMaker(fn)) return;
  const fix = fn.name ? `Write ${fn.name}(...).` : 'Pass the decorators themselves, without use(...).';
  fail('INVALID_DECORATOR', where, `expected a decorator, got ${show(fn)}, which is not one. ${fix}`);
}

function factoryOfReference(source: object, key: Key, where: string): Fn {
  const provide = providerOf(source, key);
  const method = methodIn(source, key)!;
  if (isShared(method) && findMethod(source, key)) return method;
  refuseMaker(method, where);

  const name = String(key);
  function factory(next: Fn, context: Context): Fn {
    const inner = linkTo(next);
    let provider: object | undefined;
    let wrapper: Fn;
    // The container is asked at every call, and the method runs again only for a new answer.
    return function reference(...args: unknown[]): unknown {
      const current = provide();
      if (current !== provider) {
        wrapper = wrapperOf(named(name, methodOf(current, key).bind(current)), inner, context);
        provider = current;
      }
      return apply(wrapper, context.instance, args);
    };
  }
  return marked(named(name, factory), { ...marksOf(method), isShared: false });
}

/** Checks a decorator, and turns a reference into a factory. */
export function factoryOf(decorator: unknown, where: string): Fn {
  if (isPair(decorator)) return factoryOfReference(decorator[0], decorator[1], where);
  if (!isFunction(decorator) || isClass(decorator)) {
    const problem = `expected a decorator, got ${show(decorator)}. Pass (next) => wrapper, [ClassOrObject, 'method'] or around(middleware).`;
    fail('INVALID_DECORATOR', where, problem);
  }
  refuseMaker(decorator, where);
  return decorator;
}

export const isSameDecorator = (a: unknown, b: unknown): boolean =>
  a === b || (isPair(a) && isPair(b) && a[0] === b[0] && a[1] === b[1]);
