import { hasMethod, isMaker, isMarked, isPair, methodOf, providerOf } from '../chain/index.js';
import { resolve } from '../container/index.js';
import { fail } from '../errors/index.js';
import { isClass, isFunction, isObject, isString, show, type Key } from '../util/index.js';
import { checkResult, refuseDecorator } from './misplaced.js';
import type { MiddlewareContext } from './types.js';

type Run = (args: unknown[], next: (args: unknown) => unknown, context: MiddlewareContext) => unknown;

/** Every form of middleware, reduced to one. */
export interface Handler {
  readonly run: Run;
  readonly params: readonly string[];
}

const NO_PARAMS: readonly string[] = Object.freeze([]);
const FORMS =
  "Pass (args, next) => result, an object or class with handle(), [ObjectOrClass, 'method'] or 'alias@method:a,b'.";

function fromMethod(source: object, key: Key, where: string): Run {
  const provide = providerOf(source, key);
  return (args, next, context) => {
    const provider = provide();
    const method = methodOf(provider, key);
    return checkResult(method.call(provider, args, next, context), method, where);
  };
}

function fromValue(value: unknown, where: string, key?: Key): Run {
  if (isPair(value)) return fromMethod(value[0], key ?? value[1], where);
  if (!isObject(value) || Array.isArray(value)) {
    fail('INVALID_DECORATOR', where, `expected a middleware, got ${show(value)}. ${FORMS}`);
  }
  const isPlainFunction = isFunction(value) && !key && !isClass(value) && !hasMethod(value, 'handle');
  if (!isPlainFunction) return fromMethod(value, key ?? 'handle', where);
  return isMarked(value) || isMaker(value) ? refuseDecorator(value, where) : value;
}

function fromAlias(text: string, where: string): Handler {
  const [, alias, method, params] = /^([^@:\s]+)(?:@([^@:\s]+))?(?::(.+))?$/s.exec(text) ?? [];
  if (!alias) fail('INVALID_DECORATOR', where, `the middleware ${show(text)} is malformed. ${FORMS}`);

  const name = show(alias);
  let last: { value: unknown; run: Run } | undefined;
  return {
    params: params ? Object.freeze(params.split(',')) : NO_PARAMS,
    run(args, next, context) {
      const value = resolve(alias);
      if (!last || last.value !== value) last = { value, run: fromValue(value, name, method) };
      const { run } = last;
      const result = run(args, next, context);
      return run === value ? checkResult(result, run, name) : result;
    },
  };
}

/** Checks all that can be known of a middleware before the container is asked. */
export const handlerOf = (middleware: unknown, where: string): Handler =>
  isString(middleware)
    ? fromAlias(middleware, where)
    : { run: fromValue(middleware, where), params: NO_PARAMS };

/** One middleware or a list of them, as a list. */
export function listOfMiddleware(value: unknown): readonly unknown[] {
  if (!Array.isArray(value)) return [value];
  if (!isPair(value)) return value;
  // `[audit, 'cacher']` is a list. A pair is not, if it names a method or its first part is no middleware.
  const [first, key] = value;
  const startsList =
    Array.isArray(first) || hasMethod(first, 'handle') || (isFunction(first) && !isClass(first));
  return startsList && !hasMethod(first, key) ? value : [value];
}
