// The types of decorators.
// `any` appears as a default or a bound, where `unknown` would turn away methods that do fit.

import type { KeysOfType, MethodAt, ReceiverAt, ReceiverOf, Subject } from '../target/index.js';
import type { Fn, Key } from '../util/index.js';
import type { Context } from './context.js';

/** TypeScript lets anything stand in for a `void` result, a promise too. It does not for this union. */
export type Returned<Result> = Result | (Result extends void ? undefined : never);

/** What a factory returns. */
export type Wrapper<Args extends unknown[], Result, Receiver> = (
  this: Receiver,
  ...args: Args
) => Returned<Result>;

/** `true` for a thenable type, and where nothing is known; `false` for any other. `Promise` is the quicker test. */
export type IsAsync<Result> = unknown extends Result
  ? any
  : Result extends Promise<unknown>
    ? true
    : Result extends PromiseLike<unknown>
      ? true
      : false;

/** What a method has to offer a helper. */
interface Offer<out Args, out Value, out Receiver, out Async, in out Result = any> {
  args: Args;
  value: Value;
  instance: Receiver;
  async: Async;
  ended: Ended<Result>;
}

/** The result of a call that is really over. A generator that is closed early has none. */
type Ended<Result> =
  Result extends Promise<infer Value>
    ? Value
    : Result extends Generator<unknown, infer Value, never> | AsyncGenerator<unknown, infer Value, never>
      ? Value | undefined
      : Result extends PromiseLike<infer Value>
        ? Value | Result
        : Result extends { next: Fn }
          ? unknown
          : Result;

export type WaitsOnSync =
  'This decorator waits for a promise, but the method is sync. Make the method async, or the decorator sync.';

/** What a method accepts from a helper: its arguments, its result, and a wait only if it is async. */
interface Accepted<Args extends unknown[], Result, Value> {
  args?: Readonly<Args>;
  /** The first few arguments, each in a box, or `undefined` for one that is left alone. */
  parsed?: { [K in keyof Args]?: [Args[K]] | undefined };
  result?: Returned<Value>;
  waits?: WaitOn<Result> | ([Result, void] extends [void, Result] ? OwnWait : never);
}

type WaitOn<Result> =
  Result extends Promise<unknown>
    ? true
    : Result extends PromiseLike<unknown>
      ? true
      : unknown extends Result
        ? true
        : WaitsOnSync;

/** The wait of a middleware or a wrapper. It suits a `void` method too, such as a handler that is to run later. */
type OwnWait = true & { readonly '~own': true };

/** The check of a helper against a method: see `Helper`. */
export interface Fitted<Args extends unknown[], Result, Receiver, Value = Awaited<Result>> {
  /** Never there at run time. */
  readonly '~fit'?: (
    method: Offer<Args, Value, Receiver, IsAsync<Result>, Result>,
  ) => Accepted<Args, Result, Value>;
}

/** A decorator for a method with these arguments, result and receiver. */
export interface Factory<Args extends unknown[], Result, Receiver> extends Fitted<Args, Result, Receiver> {
  (next: (...args: Args) => Result, context: Context<Receiver>): Wrapper<Args, Result, Receiver> & NoHelper;
}

/** A function that returns a helper, such as `before`, is a maker that was not called. */
interface NoHelper {
  readonly '~fit'?: undefined;
}

/**
 * A decorator for a method of type `Method`; without one, for any method.
 *
 * @example
 * const shout: Decorator<Person['makeFullName']> = (next) => (a, b) => next(a, b).toUpperCase();
 */
export type Decorator<Method extends Fn = never, Receiver = any> = [Method] extends [never]
  ? Factory<any, any, Receiver>
  : FactoryFor<Method, Receiver>;

export type FactoryFor<Method extends Fn, Receiver> = Factory<
  Parameters<Method>,
  ReturnType<Method>,
  Receiver
>;

/** The factory that `shared()` takes. Its `next` is not bound. */
export type SharedFactory<Args extends unknown[], Result, Receiver> = (
  next: (this: Receiver, ...args: Args) => Result,
  context: Subject,
) => Wrapper<Args, Result, Receiver>;

/**
 * A decorator made from a hook. It keeps the type of any method, sync or async. Whether the hook suits the
 * method is checked apart, by the type-only `~fit`: from what the hook needs to the `Effect` that it has.
 * `set()` infers a hook's parameters through the same property.
 */
export interface Helper<
  in Args = any,
  in Value = any,
  in Receiver = any,
  out Effect = {},
  in Async = boolean,
> {
  <Method extends Fn>(next: Method, context: Subject): Method;
  readonly '~fit'?: (method: Offer<Args, Value, Receiver, Async>) => Effect;
  /** Never there either. It tells a helper from other functions without comparing their signatures. */
  readonly '~helper'?: true;
}

/** What `during()` returns: a helper that needs the result of the whole call, and has no effect. */
export interface Observer<Args = any, Result = any, Receiver = any> {
  <Method extends Fn>(next: Method, context: Subject): Method;
  readonly '~fit'?: (method: { args: Args; instance: Receiver; ended: Result }) => {};
}

/** The effect of a hook that returns `Out`: a promise makes the call wait. */
export interface Waits<Out, Wait = true> {
  waits?: unknown extends Out ? never : Out extends PromiseLike<unknown> ? Wait : never;
}

/** The effect of a hook that returns the arguments. */
export interface GivesArgs<Out> extends Waits<Out> {
  args: Awaited<Out>;
}

/** The effect of a hook that returns the result. */
export interface GivesResult<Out> extends Waits<Out> {
  result: Awaited<Out>;
}

export type DecoratorAt<Owner, K, Of> = FactoryFor<MethodAt<Owner, K, Of>, ReceiverAt<Owner, K, Of>>;

/** `[ClassOrObject, 'method']`, where the method (static or not) is a `Method`. */
export type ReferenceTo<Source, Method> = readonly [
  source: Source,
  method: KeysOfType<Source, Method> | KeysOfType<ReceiverOf<Source>, Method>,
];

/** A factory without `~fit`. TypeScript carries type parameters through only to so plain a type. */
export type PlainFactory<Args extends unknown[], Result, Receiver> = (
  next: (...args: Args) => Result,
  context: Context<Receiver>,
) => Wrapper<Args, Result, Receiver>;

/** What `when()`, `around()` and `shared()` return: a factory, and a wait if `Out` is a promise. */
export interface Conditional<Args extends unknown[], Result, Receiver, Out, Wait = OwnWait> {
  (next: (...args: Args) => Result, context: Context<Receiver>): Wrapper<Args, Result, Receiver>;
  readonly '~fit'?: (method: any) => Waits<Out, Wait>;
}

/** The method that a reference names; any other decorator as it is. */
export type Referenced<D> = D extends readonly [infer Source, infer K]
  ? K extends keyof ReceiverOf<Source>
    ? ReceiverOf<Source>[K]
    : K extends keyof Source
      ? Source[K]
      : undefined
  : D;

export type AnyReference = readonly [source: object, method: Key];
export type AnyDecorator<Receiver = any> = Factory<any, any, Receiver> | AnyReference;
