import { contextOf } from '../registry/chain.js';
import type { Context, GivesResult, Helper } from '../types.js';
import { isAsyncMethod, isPromise } from '../util/promises.js';
import type { Fn } from '../util/reflect.js';
import { helper } from './hook.js';

/**
 * Recovers from a throw or a rejection by returning a result, or throws in its turn.
 *
 * @example
 * decorator([Prices, 'latest']).set(onError((error, [symbol]) => lastKnown(symbol)));
 */
export function onError<Args = any[], Receiver = any, Out = any>(
  hook: (error: unknown, args: Args, context: Context<Receiver>) => Out,
): Helper<Args, any, Receiver, GivesResult<Out>>;
export function onError(hook: Fn): unknown {
  return helper('onError', hook, (next, subject) => {
    return function (this: unknown, ...args: unknown[]): unknown {
      const recover = (error: unknown): unknown => hook(error, args, contextOf(subject, this));
      let result: unknown;
      try {
        result = Reflect.apply(next, this, args);
      } catch (error) {
        return isAsyncMethod(this, subject.key) ? Promise.reject(error).catch(recover) : recover(error);
      }
      return isPromise(result) ? result.then(undefined, recover) : result;
    };
  });
}
