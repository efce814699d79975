import { compose, linkOf, type Context } from '../chain/index.js';
import { A_BOOLEAN, checkOptions } from '../errors/index.js';
import { factoryFor, handlerOf, listOfMiddleware } from '../helpers/index.js';
import { isPromise, thenWithExtras, type Fn, type Given } from '../util/index.js';
import type { MiddlewareFor, Viewed } from './types.js';
import { checkCalls, checkObject, Wrapped, type Decorators } from './wrapped.js';

export interface ThroughOptions {
  /** The method's error comes back from `next` as a value, and is thrown at the end if it is still the result. */
  errorsAsValues?: boolean | undefined;
  /** For a function that has methods: its own calls run through the middleware too. */
  calls?: boolean | undefined;
}

/** Needs no check, which counts where `through` is written for each call. */
const NO_OPTIONS: ThroughOptions = {};

/** One factory for a whole list. It composes at each call, since each call has errors of its own to know again. */
const withErrorsAsValues =
  (decorators: Decorators): Fn =>
  (next: Fn, context: Context<unknown>): Fn =>
    function errorsAsValues(...args: unknown[]): unknown {
      const errors: unknown[] = [];
      function keep(error: unknown): unknown {
        errors.push(error);
        return error;
      }
      function attempt(...changed: unknown[]): unknown {
        try {
          const result: unknown = next(...changed);
          return isPromise(result) ? thenWithExtras(result, undefined, keep) : result;
        } catch (error) {
          return keep(error);
        }
      }
      function finish(result: unknown): unknown {
        if (errors.includes(result)) throw result;
        return result;
      }

      const result: unknown = compose(linkOf(attempt), decorators, context).call.apply(
        context.instance,
        args,
      );
      return isPromise(result) ? thenWithExtras(result, finish) : finish(result);
    };

/**
 * A view of an object or class whose methods run through middleware, the first outermost. For a function, it is
 * its calls that do; if the function has methods, that takes `{ calls: true }`.
 *
 * @example
 * through(repo, 'cacher:users,60').find(7);
 * through(User, [audit, retry]).find(7);
 */
export function through<T extends object, Args extends unknown[] = never, Result = any, This = any>(
  object: Viewed<T, Args, Result, This>,
  middleware: MiddlewareFor<Given<T>, Given<Args>, Given<Result>, Given<This>>,
  options?: ThroughOptions,
): T;
export function through(object: unknown, middleware: unknown, options: ThroughOptions = NO_OPTIONS): object {
  checkObject(object, 'through()');
  if (options !== NO_OPTIONS)
    checkOptions('through()', options, { errorsAsValues: A_BOOLEAN, calls: A_BOOLEAN });
  checkCalls(object, options, 'through()');
  const each = listOfMiddleware(middleware)
    .map((one) => ({ factory: factoryFor(handlerOf(one, 'through()')) }))
    .reverse();
  const decorators = options.errorsAsValues ? [{ factory: withErrorsAsValues(each) }] : each;
  return new Wrapped(object, decorators, { calls: options.calls }).proxy;
}
