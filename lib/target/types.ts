// The types of targets: which keys an owner offers, and the method that each names.

import type { Fn, Key } from '../util/index.js';
import type { Kind } from './target.js';

/** The instance type of a class; `never` for other objects and for plain functions. */
type InstanceOf<Owner> = Owner extends Function & { prototype: infer Instance }
  ? unknown extends Instance
    ? never
    : Instance
  : never;

/** The object whose methods a class or object stands for. */
export type ReceiverOf<Owner> = [InstanceOf<Owner>] extends [never] ? Owner : InstanceOf<Owner>;

/** The keys of `T` whose values are a `Value`. An optional method counts. */
export type KeysOfType<T, Value> = {
  [K in keyof T]-?: NonNullable<T[K]> extends Value ? K : never;
}[keyof T] &
  Key;

export type MethodKey<T> = KeysOfType<T, Fn>;
export type StaticKey<Owner> = Owner extends Function ? Exclude<MethodKey<Owner>, 'prototype'> : never;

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

export type ReceiverAt<Owner, K, Of> = Of extends 'static'
  ? Owner
  : K extends keyof ReceiverOf<Owner>
    ? ReceiverOf<Owner>
    : Owner;

type MemberAt<Owner, K, Of> = ReceiverAt<Owner, K, Of>[K & keyof ReceiverAt<Owner, K, Of>];

/** A target as a function: a getter takes nothing, a setter returns nothing. */
export type MethodAt<Owner, K, Of> = Of extends 'get'
  ? () => MemberAt<Owner, K, Of>
  : Of extends 'set'
    ? (value: MemberAt<Owner, K, Of>) => void
    : Extract<MemberAt<Owner, K, Of>, Fn>;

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
