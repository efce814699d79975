// The arguments of `@use` are typed before the member is known, so they are checked afterwards. A `Mistake` becomes
// the decorator's return type, which the compiler refuses in one line, where a parameter would list every overload.

import type {
  Context,
  Helper,
  IsMaker,
  LooseMistake,
  Mistake,
  PlainFactory,
  Waiting,
  WrongArgs,
} from '../chain/index.js';
import type { Class, Fn, Key } from '../util/index.js';

/** What `use()` takes. Any object gets as far as the member, where the error can name the cause. */
export type Usable = object | PlainFactory<any, any, any> | Reference;

/** `''` keeps the key's literal type, by which a middleware is told from a decorator. */
type Reference = readonly [object, '' | (string & {}) | symbol];

type NoEffect = Partial<Record<'args' | 'parsed' | 'result' | 'waits', never>>;

/** A factory for any method. */
interface Universal {
  <Args extends unknown[], Result>(
    next: (...args: Args) => Result,
    context: Context<unknown>,
  ): (...args: Args) => Result;
  readonly '~fit'?: (
    method: Record<'value' | 'instance' | 'ended', unknown> & { args: unknown[]; async: boolean },
  ) => NoEffect;
}

/** `false` if a decorator fits every method, as a logger does. The compiler finds that out once, not for each method. */
type NeedsCheck<D> = '~helper' extends keyof D
  ? D extends Helper<unknown[], unknown, unknown, NoEffect>
    ? false
    : true
  : D extends Universal
    ? IsMaker<D>
    : true;

type OnCalls<D, Args extends unknown[], Result, This> = D extends unknown
  ? NeedsCheck<D> extends false
    ? never
    : Mistake<D, Args, Result, This>
  : never;

type OnMethod<D, Method, This> = Method extends (...args: infer Args) => infer Result
  ? OnCalls<D, Args, Result, This>
  : never;
type OnGetter<D, Value, This> = Mistake<D, [], Value, This>;
type OnSetter<D, Value, This> = Mistake<D, [value: Value], void, This>;
type OnHalf<D, Half, Value, This> = Half extends 'get' ? OnGetter<D, Value, This> : OnSetter<D, Value, This>;

/** Legacy syntax shows only a member's type, which may be that of a method, a getter or a setter. */
type OnLegacy<D, Value, This> = [Value] extends [Fn]
  ? UnlessAccessor<OnMethod<D, Value, This>, D, Value, This>
  : UnlessAccessor<AccessorMistake<OnGetter<D, Value, This>, OnLegacySetter<D, Value, This>>, D, Value, This>;

/** Here a setter may not be made to wait, as a `void` method may, since any member would then pass. */
type OnLegacySetter<D, Value, This> = Mistake<
  D,
  [value: Value],
  [Waiting<D>] extends [never] ? void : undefined,
  This
>;

type UnlessAccessor<Mistakes, D, Value, This> = [Mistakes] extends [never]
  ? never
  : [OnGetter<D, Value, This>] extends [never]
    ? never
    : [OnLegacySetter<D, Value, This>] extends [never]
      ? never
      : Mistakes;

/** A decorator that cares for arguments is meant for the setter. */
type AccessorMistake<OfGetter, OfSetter> = OfGetter extends { mistake: WrongArgs } ? OfSetter : OfGetter;

/** As little of a standard context as names the receiver. Inferring through all of it is slow to compile. */
interface MemberContext<Kind, This> {
  readonly kind: Kind;
  readonly access: { has(object: This): boolean };
}

/** What `use(...)` returns, in standard and in legacy syntax. */
export interface UseDecorator<D> {
  <This, Args extends unknown[], Result>(
    method: (this: any, ...args: Args) => Result,
    context: MemberContext<'method', This>,
  ): This extends unknown ? OnCalls<D, Args, Result, This> : never;
  <This, Value>(getter: unknown, context: ClassGetterDecoratorContext<This, Value>): OnGetter<D, Value, This>;
  <This, Value>(setter: unknown, context: ClassSetterDecoratorContext<This, Value>): OnSetter<D, Value, This>;
  <This, Method extends Fn>(
    field: undefined,
    context: ClassFieldDecoratorContext<This, Method>,
  ): OnMethod<D, Method, This>;
  <This, Value>(holder: This, key: Key, property: TypedPropertyDescriptor<Value>): OnLegacy<D, Value, This>;
  (type: Class, context?: ClassDecoratorContext): LooseMistake<D>;
}

/** What `use.get(...)` and `use.set(...)` return. */
export interface UseHalfDecorator<D, Half> {
  <This, Value>(
    accessor: unknown,
    context:
      | ClassAccessorDecoratorContext<This, Value>
      | (Half extends 'get'
          ? ClassGetterDecoratorContext<This, Value>
          : ClassSetterDecoratorContext<This, Value>),
  ): OnHalf<D, Half, Value, This>;
  <This, Value>(
    holder: This,
    key: Key,
    property: TypedPropertyDescriptor<Value>,
  ): OnHalf<D, Half, Value, This>;
}
