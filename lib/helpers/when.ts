import {
  compose,
  factoryOf,
  labelOf,
  linkTo,
  markMaker,
  marksOf,
  type Checked,
  type Conditional,
  type Context,
  type Factory,
  type HiddenWait,
  type IfWaiting,
  type Inferring,
  type ReferenceTo,
} from '../chain/index.js';
import type { Subject } from '../target/index.js';
import type { Fn, Given } from '../util/index.js';
import { askingFirst, helper } from './hook.js';

type Inner<Args extends unknown[], Result, Receiver, Source> =
  Factory<Args, Result, Receiver> | ReferenceTo<Source, Factory<Args, Result, Receiver>>;

/** Applies a decorator that waits to some calls only. */
export function when<
  Args extends unknown[] = any,
  Result = any,
  Receiver = any,
  Out extends boolean | PromiseLike<boolean> = boolean,
  Source extends object = never,
  D = never,
>(
  condition: (args: Args, context: Context<Receiver>) => Out,
  decorator: Inner<Given<Args>, Given<Result>, Given<Receiver>, Source> | Inferring<D>,
  ...none: IfWaiting<D, Result>
): Conditional<Args, Result, Receiver, Out | ([D] extends [never] ? never : HiddenWait<D, Result>), true>;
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
  D = never,
  Fitting extends Inner<Args, Result, Receiver, Source> = never,
>(
  condition: (args: Args, context: Context<Receiver>) => Out,
  decorator: Checked<Inner<Given<Args>, Given<Result>, Given<Receiver>, Source>, D, Fitting>,
): Conditional<Args, Result, Receiver, Out, true>;
export function when(condition: Fn, decorator: unknown): unknown {
  const factory = factoryOf(decorator, 'when()');
  const madeFrom = [condition?.name, labelOf(factory)].filter(Boolean).join(', ');

  function conditional(next: Fn, subject: Subject): Fn {
    const decorated = compose(linkTo(next), [{ factory }], subject).call;
    const nextFor = (applies: unknown): Fn => (applies ? decorated : next);
    return askingFirst(condition, subject, { nextFor, argsFor: (_, args) => args });
  }
  return helper('when', condition, conditional, { ...marksOf(factory), madeFrom });
}
markMaker(when);
