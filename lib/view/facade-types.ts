// The types of a facade's hooks, each found from its name.

import type { Context } from '../chain/index.js';
import type { MethodKey } from '../target/index.js';

/** `Name` if it is `Words` or goes on with a new word: `preGetAll` for `preGet`, but not `preGetter`. */
type StartsWith<Name, Words extends string> = Name extends `${Words}${infer Rest}`
  ? Rest extends Capitalize<Rest>
    ? Name
    : never
  : never;

/** The methods that a hook's name fits. */
type Fitting<T, Name, Prefix extends string, K = MethodKey<T>> = K extends string
  ? [StartsWith<Name, `${Prefix}${Capitalize<K>}`>] extends [never]
    ? never
    : K
  : never;

/** Of some names, the one that no other goes on from. */
type Longest<K, All = K> = K extends string
  ? [Extract<Exclude<All, K>, `${K}${string}`>] extends [never]
    ? K
    : never
  : never;

/** The method of a hook; `undefined` if its name fits none. */
type HookedMethod<T, Name, Prefix extends string, K = Longest<Fitting<T, Name, Prefix>>> = [K] extends [never]
  ? undefined
  : NonNullable<T[K & keyof T]>;

type NoMethod = 'The name of this hook fits no method.';

/** A hook may be async only if its method is. */
type MaybeAsync<Value, Result> = Value | (Result extends PromiseLike<unknown> ? PromiseLike<Value> : never);

type PreHook<T, Method> = Method extends (...args: infer Args) => infer Result
  ? (
      this: any,
      args: Args,
      context: Context<T>,
    ) => MaybeAsync<((...args: Args) => Result | Awaited<Result>) | null | false | undefined | void, Result>
  : NoMethod;

type PostHook<T, Method> = Method extends (...args: infer Args) => infer Result
  ? (
      this: any,
      args: Args,
      result: Awaited<Result>,
      context: Context<T>,
    ) => MaybeAsync<Awaited<Result> | undefined | void, Result>
  : NoMethod;

/** Options that are annotated as `FacadeOptions` tell no prefix, so the usual one is assumed. */
export type Spelled<Prefix extends string, Usual extends string> = string extends Prefix ? Usual : Prefix;

/** Each hook typed by its name. Members that are no hooks may be anything. */
export type FacadeHooks<T, Names extends PropertyKey, Pre extends string, Post extends string> = {
  [Name in Names]: Name extends StartsWith<Name, Pre>
    ? PreHook<T, HookedMethod<T, Name, Pre>>
    : Name extends StartsWith<Name, Post>
      ? PostHook<T, HookedMethod<T, Name, Post>>
      : any;
};
