// The clever types live here, so that the run-time code reads plainly.
// `any` appears as a default or a bound, where `unknown` would turn away methods that do fit.

import type { Fn, Key } from './util/reflect.js';

declare global {
  // Declared here too, so that users need no `esnext.disposable` in their `lib`.
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}

// Decorators

export type Kind = 'method' | 'static' | 'get' | 'set';

/** What is decorated. */
export interface Subject {
  /** The class or object on which the decorator was set. */
  readonly owner: object;
  readonly key: string | symbol;
  readonly kind: Kind;
  /** Such as `'Person.makeFullName'`. */
  readonly name: string;
}

/** What is decorated, and for which receiver. */
export interface Context<Receiver = any> extends Subject {
  readonly instance: Receiver;
}

export interface DecoratorInfo {
  name: string;
  priority: number;
}

/** Any class, be it abstract or with a private constructor. */
export type Class = Function & { prototype: object };

/** TypeScript lets anything stand in for a `void` result, a promise too. It does not for this union. */
type Returned<Result> = Result | (Result extends void ? undefined : never);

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

type FactoryFor<Method extends Fn, Receiver> = Factory<Parameters<Method>, ReturnType<Method>, Receiver>;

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

// Targets

/** The instance type of a class; `never` for other objects and for plain functions. */
type InstanceOf<Owner> = Owner extends Function & { prototype: infer Instance }
  ? unknown extends Instance
    ? never
    : Instance
  : never;

/** The object whose methods a class or object stands for. */
export type ReceiverOf<Owner> = [InstanceOf<Owner>] extends [never] ? Owner : InstanceOf<Owner>;

/** The keys of `T` whose values are a `Value`. An optional method counts. */
type KeysOfType<T, Value> = { [K in keyof T]-?: NonNullable<T[K]> extends Value ? K : never }[keyof T] & Key;

export type MethodKey<T> = KeysOfType<T, Fn>;
type StaticKey<Owner> = Owner extends Function ? Exclude<MethodKey<Owner>, 'prototype'> : never;

/** Only a comparison for identity sees `readonly`, which is how a lone getter shows in a type. */
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type ReadonlyKey<T> = {
  [K in keyof T]-?: Same<Pick<T, K>, Readonly<Pick<T, K>>> extends true ? K : never;
}[keyof T];

/** The keys that may be accessors, on either side of a class. Types cannot tell them from fields. */
type AccessorKey<Owner> = Exclude<keyof ReceiverOf<Owner> | keyof Owner, 'prototype'> & Key;
type GetterKey<Owner> = (ReadonlyKey<ReceiverOf<Owner>> | ReadonlyKey<Owner>) & AccessorKey<Owner>;

/** The keys that a target of this kind may have. */
export type KeyOf<Owner, Of> = Of extends 'static'
  ? StaticKey<Owner>
  : Of extends 'method'
    ? MethodKey<ReceiverOf<Owner>>
    : Of extends 'get'
      ? AccessorKey<Owner>
      : Of extends 'set'
        ? Exclude<AccessorKey<Owner>, GetterKey<Owner>>
        : MethodKey<ReceiverOf<Owner>> | StaticKey<Owner> | GetterKey<Owner>;

/** The kind that was given, or the one that the key implies. */
export type KindOf<Owner, K, Of> = Of extends Kind
  ? Of
  : K extends MethodKey<ReceiverOf<Owner>>
    ? 'method'
    : K extends StaticKey<Owner>
      ? 'static'
      : 'get';

type ReceiverAt<Owner, K, Of> = Of extends 'static'
  ? Owner
  : K extends keyof ReceiverOf<Owner>
    ? ReceiverOf<Owner>
    : Owner;

type MemberAt<Owner, K, Of> = ReceiverAt<Owner, K, Of>[K & keyof ReceiverAt<Owner, K, Of>];

/** A target as a function: a getter takes nothing, a setter returns nothing. */
type MethodAt<Owner, K, Of> = Of extends 'get'
  ? () => MemberAt<Owner, K, Of>
  : Of extends 'set'
    ? (value: MemberAt<Owner, K, Of>) => void
    : Extract<MemberAt<Owner, K, Of>, Fn>;

export type DecoratorAt<Owner, K, Of> = FactoryFor<MethodAt<Owner, K, Of>, ReceiverAt<Owner, K, Of>>;
export type ResultAt<Owner, K, Of> = ReturnType<MethodAt<Owner, K, Of>>;

export type ArgsAt<Owner, K, Of> = ArgsFor<MethodAt<Owner, K, Of>>;

/** The rest of `decorate()`'s parameters: the arguments, optional if the method needs none. */
export type ArgsFor<Method extends Fn> =
  [] extends Parameters<Method>
    ? [args?: Readonly<Parameters<Method>>]
    : [args: Readonly<Parameters<Method>>];

/**
 * A target whose owner is `this`, or of another generic type, which the types above cannot look into.
 * Inferring through `Pick` finds the method's concrete type.
 */
export type GenericTarget<Members, K extends keyof Members> = readonly [
  owner: Pick<Members, K>,
  key: K & MethodKey<Members>,
];
export type MethodOf<Members, K extends keyof Members> = Extract<Members[K], Fn>;

/** `[ClassOrObject, 'method']`, where the method (static or not) is a `Method`. */
export type ReferenceTo<Source, Method> = readonly [
  source: Source,
  method: KeysOfType<Source, Method> | KeysOfType<ReceiverOf<Source>, Method>,
];

// Helpers and middleware

/** Any array, spelled so that TypeScript reads `['on']` as a tuple of a literal and not as `string[]`. */
export type ArgList = readonly (string | number | boolean | {} | null | undefined)[] | [];

/** `T`, but no source of inference. TypeScript's own `NoInfer` needs 5.4. */
export type Given<T> = [T][T extends unknown ? 0 : never];

export type OneOrMany<T> = T | readonly T[];

/** What `when()` returns: its decorator's type, and a wait if its condition is async. */
export interface Conditional<Args extends unknown[], Result, Receiver, Out> {
  (next: (...args: Args) => Result, context: Context<Receiver>): Wrapper<Args, Result, Receiver>;
  readonly '~fit'?: (method: any) => Waits<Out>;
}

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

/** A factory without `~fit`. TypeScript carries type parameters through only to so plain a type. */
export type PlainFactory<Args extends unknown[], Result, Receiver> = (
  next: (...args: Args) => Result,
  context: Context<Receiver>,
) => Wrapper<Args, Result, Receiver>;

// Views. Their decorators meet every method, so arguments and results are not checked.

type AnyReference = readonly [source: object, method: Key];
export type AnyDecorator<Receiver = any> = Factory<any, any, Receiver> | AnyReference;
export type AnyMiddleware<Receiver, Run = MiddlewareFunction<any, any, Receiver>> =
  Run | Handler<Run> | AnyReference;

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

type HookedMethod<T, Name, Prefix extends string> = T[Longest<Fitting<T, Name, Prefix>> & keyof T];

/** A hook may be async only if its method is. */
type MaybeAsync<Value, Result> = Value | (Result extends PromiseLike<unknown> ? PromiseLike<Value> : never);

type PreHook<T, Method> = Method extends (...args: infer Args) => infer Result
  ? (
      this: any,
      args: Args,
      context: Context<T>,
    ) => MaybeAsync<((...args: Args) => Result | Awaited<Result>) | null | false | undefined | void, Result>
  : never;

type PostHook<T, Method> = Method extends (...args: infer Args) => infer Result
  ? (
      this: any,
      args: Args,
      result: Awaited<Result>,
      context: Context<T>,
    ) => MaybeAsync<Awaited<Result> | undefined | void, Result>
  : never;

/** Each hook typed by its name: `never` if it fits no method. Members that are no hooks may be anything. */
export type FacadeHooks<T, Names extends PropertyKey, Pre extends string, Post extends string> = {
  [Name in Names]: Name extends StartsWith<Name, Pre>
    ? PreHook<T, HookedMethod<T, Name, Pre>>
    : Name extends StartsWith<Name, Post>
      ? PostHook<T, HookedMethod<T, Name, Post>>
      : any;
};

// @use. Its arguments are typed before it meets its member, so they are checked afterwards.

/** Turns the member away, with a message, unless every decorator suits it. */
type Check<Decorators, Method extends Fn, Receiver> = [Decorators] extends [
  FactoryFor<Method, Receiver> | AnyReference,
]
  ? unknown
  : { 'a decorator in @use() does not fit': Method };

type CheckGetter<Decorators, Value, Receiver> = Check<Decorators, () => Value, Receiver>;
type CheckSetter<Decorators, Value, Receiver> = Check<Decorators, (value: Value) => void, Receiver>;

/** Legacy syntax shows only a member's type, which may be that of a method, a getter or a setter. */
type CheckLegacy<Decorators, Value, Receiver> =
  | CheckGetter<Decorators, Value, Receiver>
  | CheckSetter<Decorators, Value, Receiver>
  | (Value extends Fn ? Check<Decorators, Value, Receiver> : never);

/** What `use(...)` returns, in standard and in legacy syntax. */
export interface UseDecorator<Decorators> {
  <This, Method extends Fn>(
    method: Method,
    context: ClassMethodDecoratorContext<This, Method> & Check<Decorators, Method, This>,
  ): void;
  <This, Value>(
    getter: unknown,
    context: ClassGetterDecoratorContext<This, Value> & CheckGetter<Decorators, Value, This>,
  ): void;
  <This, Value>(
    setter: unknown,
    context: ClassSetterDecoratorContext<This, Value> & CheckSetter<Decorators, Value, This>,
  ): void;
  <This, Method extends Fn>(
    field: undefined,
    context: ClassFieldDecoratorContext<This, Method> & Check<Decorators, Method, This>,
  ): void;
  <This, Value>(
    holder: This,
    key: Key,
    property: TypedPropertyDescriptor<Value> & CheckLegacy<Decorators, Value, This>,
  ): void;
  (type: Class, context?: ClassDecoratorContext): void;
}

/** What `use.get(...)` and `use.set(...)` return. */
export interface UseHalfDecorator<Decorators, Half> {
  <This, Value>(
    accessor: unknown,
    context: (
      | ClassAccessorDecoratorContext<This, Value>
      | (Half extends 'get'
          ? ClassGetterDecoratorContext<This, Value>
          : ClassSetterDecoratorContext<This, Value>)
    ) &
      CheckHalf<Decorators, Half, Value, This>,
  ): void;
  <This, Value>(
    holder: This,
    key: Key,
    property: TypedPropertyDescriptor<Value> & CheckHalf<Decorators, Half, Value, This>,
  ): void;
}

type CheckHalf<Decorators, Half, Value, Receiver> = Half extends 'get'
  ? CheckGetter<Decorators, Value, Receiver>
  : CheckSetter<Decorators, Value, Receiver>;
