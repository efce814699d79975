import {
  compose,
  factoryOf,
  labelOf,
  linkOf,
  marksOf,
  type Context,
  type Factory,
  type ReferenceTo,
} from '../chain/index.js';
import type { Subject } from '../target/index.js';
import { markMaker, named, type Fn } from '../util/index.js';
import { askingFirst, helper } from './hook.js';
import type { Conditional, Given } from './types.js';

/**
 * Applies a decorator to some calls only.
 *
 * @example
 * decorator([Search, 'query']).set(when(() => flags.logging, logged));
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
  const madeFrom = [condition?.name, labelOf(factory)].filter(Boolean).join(', ');

  function conditional(next: Fn, subject: Subject): Fn {
    const decorated = compose(linkOf(next), [{ factory }], subject).call;
    const nextFor = (applies: unknown): Fn => (applies ? decorated : next);
    return named('when', askingFirst(condition, subject, { nextFor, argsFor: (_, args) => args }));
  }
  return helper('when', condition, conditional, { ...marksOf(factory), madeFrom });
}
markMaker(when);
