// The arguments of `@use` are typed before the member is known, so they are checked afterwards.

import type { AnyReference, FactoryFor } from '../chain/index.js';
import type { Class, Fn, Key } from '../util/index.js';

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
