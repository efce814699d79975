import { markMaker, type Context, type GivesArgs, type Helper } from '../chain/index.js';
import { askingFirst, checkArgs, helper } from './hook.js';
import type { ArgList } from './types.js';

/**
 * Changes the arguments of a call.
 *
 * @example
 * decorator([Users, 'byEmail']).set(mapArgs(([email]) => [email.toLowerCase()]));
 */
export function mapArgs<Args = any[], Receiver = any, const Out extends ArgList | PromiseLike<ArgList> = any>(
  hook: (args: Args, context: Context<Receiver>) => Out,
): Helper<Args, any, Receiver, GivesArgs<Out>> {
  return helper('mapArgs', hook, (next, subject) => {
    const argsFor = (args: unknown): unknown[] => checkArgs(args, subject, 'mapArgs()');
    return askingFirst(hook, subject, { nextFor: () => next, argsFor });
  });
}
markMaker(mapArgs);
