// The types of groups: what is known of each method in an array of targets.
// `any` stands for the arguments and the result of a method that was not named.

import type { Fn, Key } from '../util/index.js';
import type { Kind } from './target.js';
import type { KeyOf, KindOf, MethodAt, MethodKey, ReceiverAt, ReceiverOf, StaticKey } from './types.js';

/** One method of a group. With `PropertyKey` for its key, it stands for all that were not named. */
export interface Member<K = PropertyKey, Args extends unknown[] = any, Result = any, Receiver = any> {
  key: K;
  args: Args;
  result: Result;
  receiver: Receiver;
}

/** A target that `methodsOf()` found. */
export type MethodTarget<Members = Member> = [owner: object, key: Key, kind?: Kind] & {
  /** Never there at run time. As a function, it keeps the targets in a joined array from merging into one type. */
  readonly '~members': (members: Members) => Members;
};

export type AnyMember = Member<any>;
export type AnyTarget = readonly [owner: object, key: Key, kind?: Kind];

type MemberFor<K, Method, Receiver> = Method extends (...args: infer Args) => infer Result
  ? Member<K, Args, Result, Receiver>
  : never;

/** The objects that have the methods of one owner, or of an array of owners. */
type Holders<Owners, Static> = Owners extends readonly (infer Owner)[]
  ? Holders<Owner, Static>
  : Static extends true
    ? Owners
    : ReceiverOf<Owners>;

type NamesIn<Holder> = Holder extends unknown
  ? [Exclude<keyof Holder, keyof Function>] extends [never]
    ? object extends Holder
      ? Key
      : MethodKey<Holder>
    : Holder extends Function
      ? StaticKey<Holder>
      : MethodKey<Holder>
  : never;

/** What `only` and `except` may name: a method of any of the owners, or any key where their type tells none. */
export type MethodName<Owners, Static> = NamesIn<Holders<Owners, Static>>;

type Named<Holder, K> = Holder extends unknown
  ? object extends Holder
    ? Member
    : K extends keyof Holder
      ? MemberFor<K, Extract<Holder[K], Fn>, Holder>
      : never
  : never;

/** The methods that `methodsOf()` chooses. */
export type Chosen<Owners, Only, Async, Static> = [Only] extends [never]
  ? Member<
      PropertyKey,
      any,
      [Async] extends [true | 'declared'] ? Promise<any> : any,
      Holders<Owners, Static>
    >
  : Named<Holders<Owners, Static>, Only>;

type KindIn<Target> = Target extends readonly [unknown, unknown, infer Of] ? Of : undefined;

/** Whether a target's type tells which method it names. */
type IsNamed<Owner, K> = object extends Owner
  ? false
  : string extends K
    ? false
    : symbol extends K
      ? false
      : true;

type Written<Owner, K, Of> = K extends unknown
  ? MemberFor<K, MethodAt<Owner, K, KindOf<Owner, K, Of>>, ReceiverAt<Owner, K, KindOf<Owner, K, Of>>>
  : never;

/** The methods of targets, found or written by hand. */
export type MembersOf<Target extends AnyTarget> = Target extends {
  '~members': (members: any) => infer Members;
}
  ? Members
  : IsNamed<Target[0], Target[1]> extends true
    ? Written<Target[0], Target[1], KindIn<Target>>
    : Member;

/** The keys of targets that their owners do not have. */
export type UnknownKeys<Target extends AnyTarget> = Target extends unknown
  ? IsNamed<Target[0], Target[1]> extends true
    ? Exclude<Target[1], KeyOf<Target[0], KindIn<Target>>>
    : never
  : never;
