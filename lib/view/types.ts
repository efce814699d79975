// The types of `wrap` and `through`, which check decorators against a function but not against an object's methods.

import type { AnyDecorator, AnyReference, Factory } from '../chain/index.js';
import type { AnyMiddleware, MiddlewareFunction, OneOrMany } from '../helpers/index.js';
import type { MethodKey } from '../target/index.js';

/** `T`, from which the signature of a function is inferred too. In generic code there is none, and `Args` is `never`. */
export type Viewed<T, Args extends unknown[], Result, This> = T | (T & Signature<Args, Result, This>);

type Signature<Args extends unknown[], Result, This> = [Args] extends [never]
  ? unknown
  : (this: This, ...args: Args) => Result;

/** `OnCalls` for a function without methods, whose calls are all that a view decorates; otherwise `OnMethods`. */
type ForView<T, Args, OnCalls, OnMethods> = [Args] extends [never]
  ? OnMethods
  : [MethodKey<T> & string] extends [never]
    ? OnCalls
    : OnMethods;

export type DecoratorsFor<T, Args extends unknown[], Result, This> = OneOrMany<
  ForView<T, Args, Factory<Args, Result, This> | AnyReference, AnyDecorator<T>>
>;

export type MiddlewareFor<T, Args extends unknown[], Result, This> = OneOrMany<
  ForView<T, Args, AnyMiddleware<This, MiddlewareFunction<Args, Result, This>>, AnyMiddleware<T>>
>;
