// The types of `set`, on one target and on a group. The handles of a scope share them.
// `any` stands for the arguments or the result of methods that differ in them.

import type {
  Checked,
  Fitted,
  LooseMistake,
  Opaque,
  PlainFactory,
  Referenced,
  ReferenceTo,
  Waiting,
} from '../chain/index.js';
import type { DecoratorInfo, SetOptions } from '../registry/index.js';
import type { AnyMember, AnyTarget, Kind, MembersOf, MethodTarget, UnknownKeys } from '../target/index.js';
import type { Key } from '../util/index.js';
import type { TargetInfo } from './registry.js';

export interface SetsOnTarget<Factory> {
  /** Adds a decorator. The last one set is outermost. */
  set<
    Source extends object = never,
    D = never,
    Fitting extends Factory | ReferenceTo<Source, Factory> = never,
  >(
    decorator: Checked<Factory | ReferenceTo<Source, Factory>, D, Fitting>,
    options?: SetOptions,
  ): this;
}

export interface SetsOnGroup<Members extends AnyMember> {
  /** Adds a decorator to each target. The last one set is outermost. */
  set<D extends {} | readonly [object, K] = never, K extends Key = never>(
    decorator: [MistakeOn<Members, D>] extends [never] ? Hint<Members> | D : Opaque<MistakeOn<Members, D>>,
    options?: SetOptions,
  ): this;
}

type MayBeSync =
  'This decorator waits for a promise, but the methods may be sync. Choose them with async: true, or with only.';

/** Each method's mistake, after its name if it has one. */
type MistakeOn<Members extends AnyMember, D> = Members extends unknown
  ? Key extends Members['key']
    ? [Waiting<D>] extends [never]
      ? MistakeOf<Members, D>
      : unknown extends Members['result']
        ? MayBeSync
        : MistakeOf<Members, D>
    : `${Members['key'] extends string ? `${Members['key']}: ` : ''}${MistakeOf<Members, D>}`
  : never;

type MistakeOf<Each extends AnyMember, D> = LooseMistake<
  Referenced<D>,
  Each['args'],
  Each['result'],
  Each['receiver']
>['mistake'];

/** The arguments or the result, if all methods have the same. */
type Agreed<Members extends AnyMember, Part extends keyof AnyMember, All = Members[Part]> = false extends (
  Members extends unknown ? ([All] extends [Members[Part]] ? true : false) : never
)
  ? any
  : All;

/** Types a decorator that is written in place. A hook gets what any method may give; `next`, what all agree on. */
type Hint<Members extends AnyMember> = PlainFactory<
  Agreed<Members, 'args'>,
  Agreed<Members, 'result'>,
  Members['receiver']
> &
  Fitted<Members['args'], Members['result'], Members['receiver']>;

/** The bound of a group: any array, but spelled so that the keys of targets stay literal. */
export type GroupLike<K> = readonly (readonly [owner: object, key: K, kind?: Kind] | {} | undefined)[] | [];

/**
 * Rest parameters that let an overload match only an array of targets, or one that `methodsOf()` found. So the
 * error for a misspelt target does not speak of groups.
 */
export type IfGroup<Targets> = [Targets] extends [readonly AnyTarget[] | MethodTarget<any>] ? [] : [never];

type TargetsIn<Targets> = Extract<
  Targets extends AnyTarget ? Targets : Targets[number & keyof Targets],
  AnyTarget
>;

/** The group, unless a target has a key that its owner lacks. */
export type Spelled<Targets> = [UnknownKeys<TargetsIn<Targets>>] extends [never]
  ? Targets
  : `No such method: ${UnknownKeys<TargetsIn<Targets>> & string}`;

export type MembersIn<Targets> = Extract<MembersOf<TargetsIn<Targets>>, AnyMember>;

/** What `list()` gives. A value of type `any` is taken for one target. */
export type InfoFor<Targets> = 0 extends 1 & Targets
  ? DecoratorInfo
  : Targets extends AnyTarget
    ? DecoratorInfo
    : TargetInfo;
