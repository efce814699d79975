import type { ArgList, Context, GivesArgs, Helper } from '../types.js';
import { isThenable } from '../util/promises.js';
import { ahead, checkArgs, helper } from './hook.js';

/**
 * Changes the arguments of a call.
 *
 * @example
 * decorator([Users, 'byEmail']).set(mapArgs(([email]) => [email.toLowerCase()]));
 */
export function mapArgs<Args = any[], Receiver = any, const Out extends ArgList | PromiseLike<ArgList> = any>(
  hook: (args: Args, context: Context<Receiver>) => Out,
): Helper<Args, any, Receiver, GivesArgs<Out>> {
  return helper('mapArgs', hook, (next, subject) =>
    ahead(hook, subject, isThenable, (args, receiver) =>
      Reflect.apply(next, receiver, checkArgs(args, subject, 'mapArgs()')),
    ),
  );
}
