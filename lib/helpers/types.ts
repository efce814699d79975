// The types of hooks and middleware.
// `any` appears as a default or a bound, where `unknown` would turn away methods that do fit.

import type { AnyReference, Context, ReferenceTo, Referenced, Returned } from '../chain/index.js';

/** Any array, spelled so that TypeScript reads `['on']` as a tuple of a literal and not as `string[]`. */
export type ArgList = readonly (string | number | boolean | {} | null | undefined)[] | [];

export type OneOrMany<T> = T | readonly T[];

export interface MiddlewareContext<Receiver = any> extends Context<Receiver> {
  /** `['a', 'b']` for `'alias:a,b'`; otherwise empty. */
  readonly params: readonly string[];
}

/**
 * A middleware as a function.
 *
 * @example
 * const audit: MiddlewareFunction = (args, next, { name }) => (log(name), next(args));
 */
export type MiddlewareFunction<Args extends unknown[] = any[], Result = any, Receiver = any> = (
  args: Args,
  next: (args: Args) => Result,
  context: MiddlewareContext<Receiver>,
) => Returned<Result>;

/** The forms of middleware that are neither a function nor a reference. */
type Handler<Run> = { handle: Run } | (abstract new (...args: any[]) => { handle: Run }) | string;

export type MiddlewareSource<Run, Source> = Handler<Run> | ReferenceTo<Source, Run>;

export type AnyMiddleware<Receiver, Run = MiddlewareFunction<any, any, Receiver>> =
  Run | Handler<Run> | AnyReference;

/** What the middleware in an object, a class or a reference returns. */
export type AnswerOf<Source> = Source extends
  { handle(...args: any): infer Out } | (abstract new (...args: any) => { handle(...args: any): infer Out })
  ? Out
  : Referenced<Source> extends (...args: any) => infer Out
    ? Out
    : unknown;
