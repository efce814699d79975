import { contextOf, markMaker, type Context, type GivesResult, type Helper } from '../chain/index.js';
import { isAsyncCall } from '../target/index.js';
import { apply, inThisFlow, isPromise, thenWithExtras, type Fn } from '../util/index.js';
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
  return helper(
    'onError',
    hook,
    (next, subject) =>
      function (this: unknown, ...args: unknown[]): unknown {
        const recover = (error: unknown): unknown => hook(error, args, contextOf(subject, this));
        let result: unknown;
        try {
          result = apply(next, this, args);
        } catch (error) {
          return isAsyncCall(subject, this)
            ? Promise.reject(error).catch(inThisFlow(recover))
            : recover(error);
        }
        return isPromise(result) ? thenWithExtras(result, undefined, recover) : result;
      },
  );
}
markMaker(onError);
