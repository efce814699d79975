import { factoryFor } from '../helpers/around.js';
import { handlerOf, listOfMiddleware } from '../helpers/middleware.js';
import { composeFor } from '../registry/chain.js';
import { checkOptions } from '../registry/errors.js';
import type { AnyMiddleware, Context, OneOrMany } from '../types.js';
import { isPromise } from '../util/promises.js';
import type { Fn } from '../util/reflect.js';
import { checkObject } from './view.js';
import { Wrapped } from './wrap.js';

export interface ThroughOptions {
  /** The method's error comes back from `next` as a value, and is thrown at the end if it is still the result. */
  errorsAsValues?: boolean | undefined;
}

/** One factory for a whole list. It composes at each call, since each call has errors of its own to know again. */
const withErrorsAsValues =
  (factories: readonly Fn[]): Fn =>
  (next: Fn, context: Context<unknown>): Fn =>
  (...args: unknown[]): unknown => {
    const errors: unknown[] = [];
    function keep(error: unknown): unknown {
      errors.push(error);
      return error;
    }
    function attempt(...changed: unknown[]): unknown {
      try {
        const result: unknown = next(...changed);
        return isPromise(result) ? result.then(undefined, keep) : result;
      } catch (error) {
        return keep(error);
      }
    }
    function finish(result: unknown): unknown {
      if (errors.includes(result)) throw result;
      return result;
    }

    const result: unknown = composeFor(context.instance, attempt, factories, context)(...args);
    return isPromise(result) ? result.then(finish) : finish(result);
  };

/**
 * A view of an object or class whose methods run through middleware, the first outermost.
 * It is cheap enough to write per call.
 *
 * @example
 * through(repo, 'cacher:users,60').find(7);
 * through(User, [audit, retry]).find(7);
 */
export function through<T extends object>(
  object: T,
  middleware: OneOrMany<AnyMiddleware<T>>,
  options?: ThroughOptions,
): T;
export function through(object: unknown, middleware: unknown, options?: ThroughOptions): object {
  checkObject(object, 'through()');
  if (options !== undefined) {
    checkOptions('through()', options, {
      errorsAsValues: [(value) => typeof value === 'boolean', 'a boolean'],
    });
  }
  const factories = listOfMiddleware(middleware).map((each) => factoryFor(handlerOf(each, 'through()')));
  return new Wrapped(object, options?.errorsAsValues ? [withErrorsAsValues(factories)] : factories).proxy(
    object,
  );
}
