// Why a decorator does not fit a method, as a string type. A signature puts that string where the compiler
// prints it, so that an error is one line in words.
// `any` relaxes one part of a method at a time, which shows the part that is at fault.

import type { ReceiverOf, Subject } from '../target/index.js';
import type { Fn } from '../util/index.js';
import type { Waiting } from './effects.js';
import type { AnyReference, Factory, Fitted, Helper, IsAsync, WaitsOnSync } from './types.js';

type NeedsSync = 'This decorator is for a sync method, but the method is async.';
type WrongResult = 'This decorator gives or expects a result of another type than the method returns.';
export type WrongArgs = 'This decorator gives or expects other arguments than the method takes.';
type WrongReceiver = 'This decorator expects an instance of another type than the method has.';
type Uncalled = 'This function makes a decorator. Call it first, as in cache() or before(hook).';
type NoDecorator = 'This is no decorator. Pass (next) => wrapper, or a helper such as before(hook).';
type NeedsAround = 'This is a middleware, not a decorator. Pass it to around().';

/** A middleware takes `next` second, where a decorator takes a context. Only `any` would suit both. */
type TakesNextSecond<Method> = Method extends (args: any, next: infer Second, ...rest: any) => any
  ? 0 extends 1 & Second
    ? false
    : [Second] extends [Function]
      ? true
      : false
  : false;

/** The methods of a class or object that the key of a reference may name: all, unless its type says which. */
type Named<Source, K> = Extract<
  Source[K & keyof Source] | ReceiverOf<Source>[K & keyof ReceiverOf<Source>],
  Fn
>;

/** What would run, if a function, reference, class or object were taken for a middleware. */
type HandlerIn<D> = D extends readonly [infer Source, infer K]
  ? Named<Source, K>
  : D extends Fn
    ? D
    : Named<D, 'handle' | 'decorate'>;

type IsMiddleware<D, Answers = TakesNextSecond<HandlerIn<D>>> = [Answers] extends [never]
  ? false
  : [Answers] extends [true]
    ? true
    : false;

/** Whether it returns a decorator, which shows in the context that this takes. */
export type IsMaker<D> = D extends (...args: any) => (next: any, context: infer Second) => any
  ? unknown extends Second
    ? false
    : keyof Subject extends keyof Second
      ? true
      : false
  : false;

type ResultMistake<D, Result> =
  IsAsync<Result> extends false
    ? [Waiting<D>] extends [never]
      ? WrongResult
      : WaitsOnSync
    : D extends Helper<any, any, any, any, false>
      ? D extends Helper<any, any, any, any, true>
        ? WrongResult
        : NeedsSync
      : WrongResult;

/** The cause, for a decorator that is known not to fit. */
export type Cause<D, Args extends unknown[], Result> =
  IsMaker<D> extends true
    ? Uncalled
    : D extends Factory<any, Result, any>
      ? D extends Factory<Args, Result, any>
        ? WrongReceiver
        : WrongArgs
      : D extends Factory<any, any, any>
        ? ResultMistake<D, Result>
        : IsMiddleware<D> extends true
          ? NeedsAround
          : D extends (...args: any) => (...args: any) => Fn
            ? Uncalled
            : NoDecorator;

/**
 * What is wrong with any of these decorators on a method; `never` if all fit. A helper keeps the type of any
 * method, so it is enough that its `~fit` does, which is quicker to compile.
 */
export type Mistake<D, Args extends unknown[], Result, Receiver> = D extends unknown
  ? '~helper' extends keyof D
    ? D extends Fitted<Args, Result, Receiver, Settled<Result>>
      ? never
      : Complaint<D, Cause<D, Args, Result>>
    : D extends Factory<Args, Result, Receiver>
      ? never
      : D extends AnyReference
        ? IsMiddleware<D> extends false
          ? never
          : Complaint<D, NeedsAround>
        : Complaint<D, Cause<D, Args, Result>>
  : never;

/** `Awaited`, but quicker for a promise, whose `then` it does not take apart. */
type Settled<Result> = Result extends Promise<infer Value> ? Awaited<Value> : Awaited<Result>;

/** In an object, since the compiler would print a bare string type as `string`. A decorator of type `any` passes. */
type Complaint<D, Words> = 0 extends 1 & D ? never : { mistake: Words };

/** The same, where `any` may stand for the method's result, which a maker's would fit. */
export type LooseMistake<D, Args extends unknown[] = any, Result = any, Receiver = any> = D extends unknown
  ? IsMaker<D> extends true
    ? Complaint<D, Uncalled>
    : Mistake<D, Args, Result, Receiver>
  : never;

/** Nothing, but the compiler infers `T` from what is passed for it. */
export type Inferring<T> = [T] extends [never] ? T : never;

/** `T`, but the compiler does not walk through its branches at each call, to infer from them. */
export type Opaque<T> = [T] extends [infer Same extends string | readonly (object | PropertyKey)[]]
  ? Same
  : never;

/**
 * The type of a parameter that takes a `Wanted`, and names the cause for any other decorator.
 *
 * `D` and `Fitting` are both inferred from the argument, but `Fitting` has `Wanted` for its bound, and falls back
 * to that if the argument does not fit. Unlike `D extends Wanted`, this also gives an answer in generic code.
 */
export type Checked<Wanted, D, Fitting> = [Fitting] extends [D]
  ? Wanted
  : Inferring<D> | Inferring<Fitting> | Opaque<Refusal<Wanted, D>>;

/** For a reference, the compiler's own error is the better one: it suggests the key. */
type Refusal<Wanted, D> = D extends readonly Fn[]
  ? CauseIn<Wanted, D[number]>
  : D extends readonly unknown[]
    ? Exclude<Wanted, Fn>
    : CauseIn<Wanted, D>;

type CauseIn<Wanted, D> =
  Wanted extends Factory<infer Args, infer Result, any>
    ? D extends Wanted
      ? never
      : Cause<D, Args, Result>
    : never;
