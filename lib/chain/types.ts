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

/** `true` for a thenable type, and where nothing is known; `false` for any other. */
export type IsAsync<Result> = unknown extends Result
  ? any
  : Result extends PromiseLike<unknown>
    ? true
    : false;

/** What a method has to offer a helper. */
interface Offer<Args, Value, Receiver, Async> {
  args: Args;
  value: Value;
  instance: Receiver;
  async: Async;
}

/** What a method accepts from a helper: its arguments, its result, and a wait only if it is async. */
interface Accepted<Args extends unknown[], Result> {
  args?: Readonly<Args>;
  /** The first few arguments, each in a box, or `undefined` for one that is left alone. */
  parsed?: { [K in keyof Args]?: [Args[K]] | undefined };
  result?: Returned<Awaited<Result>>;
  waits?: Result extends PromiseLike<unknown> ? true : unknown extends Result ? true : never;
}

/** A decorator for a method with these arguments, result and receiver. */
export interface Factory<Args extends unknown[], Result, Receiver> {
  (next: (...args: Args) => Result, context: Context<Receiver>): Wrapper<Args, Result, Receiver>;
  /** Never there at run time: see `Helper`. */
  readonly '~fit'?: (
    method: Offer<Args, Awaited<Result>, Receiver, IsAsync<Result>>,
  ) => Accepted<Args, Result>;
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
export interface Helper<Args = any, Value = any, Receiver = any, Effect = {}, Async = boolean> {
  <Method extends Fn>(next: Method, context: Subject): Method;
  readonly '~fit'?: (method: Offer<Args, Value, Receiver, Async>) => Effect;
}

/** The effect of a hook that returns `Out`: a promise makes the call wait. */
export interface Waits<Out> {
  waits?: unknown extends Out ? never : Out extends PromiseLike<unknown> ? true : never;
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

export type AnyReference = readonly [source: object, method: Key];
export type AnyDecorator<Receiver = any> = Factory<any, any, Receiver> | AnyReference;
