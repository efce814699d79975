import { linkOf, surround } from '../registry/chain.js';
import { factoryOf } from '../registry/reference.js';
import type { Conditional, Context, Factory, Given, ReferenceTo } from '../types.js';
import { isThenable } from '../util/promises.js';
import type { Fn } from '../util/reflect.js';
import { ahead, helper } from './hook.js';

/**
 * Applies a decorator to some calls only.
 *
 * @example
 * decorator([Search, 'query']).set(when(() => flags.tracing, traced));
 */
export function when<
  Args extends unknown[] = any,
  Result = any,
  Receiver = any,
  Out extends boolean | PromiseLike<boolean> = boolean,
  Source extends object = never,
>(
  condition: (args: Args, context: Context<Receiver>) => Out,
  decorator:
    | Factory<Given<Args>, Given<Result>, Given<Receiver>>
    | ReferenceTo<Source, Factory<Args, Result, Receiver>>,
): Conditional<Args, Result, Receiver, Out>;
export function when(condition: Fn, decorator: unknown): unknown {
  const factory = factoryOf(decorator, 'when()');
  return helper('when', condition, (next, subject) => {
    const decorated = surround(linkOf(next), factory, subject).call;
    return ahead(condition, subject, isThenable, (applies, receiver, args) =>
      Reflect.apply(applies ? decorated : next, receiver, args),
    );
  });
}
