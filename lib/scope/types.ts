import type {
  GroupLike,
  IfGroup,
  InfoFor,
  MembersIn,
  SetsOnGroup,
  SetsOnTarget,
  Spelled,
  TargetInfo,
} from '../api/index.js';
import type { Decorator, DecoratorAt, ReferenceTo } from '../chain/index.js';
import type { DecoratorInfo } from '../registry/index.js';
import type { AnyMember, GenericTarget, KeyOf, Kind, KindOf, Member, MethodOf } from '../target/index.js';
import type { Fn, Key } from '../util/index.js';

/** One scope's decorators for a target. They need no `install()`, and no clean-up. */
export interface ScopedHandle<Factory, Info = DecoratorInfo>
  extends SetsOnTarget<Factory>, Operations<Info> {}

/** One scope's decorators for many targets. */
export interface ScopedGroupHandle<Members extends AnyMember = Member, Info = TargetInfo>
  extends SetsOnGroup<Members>, Operations<Info> {}

interface Operations<Info> {
  /** Removes all of this scope's decorators for the target, but for locked ones. */
  forget(): this;
  /** Removes this scope's earliest decorator that is this factory or reference, or has this name. */
  forget<Source extends object = never>(decorator: Fn | ReferenceTo<Source, Fn> | string): this;
  /** This scope's decorators, outermost first. For a group: each target that has any. */
  list(): Info[];
}

/** The `decorator` that `scoped()` gives its callback. */
export interface ScopedDecorator {
  <Owner extends object, K extends KeyOf<Owner, Of>, Of extends Kind | undefined = undefined>(
    target: readonly [owner: Owner, key: K, kind?: Of],
  ): ScopedHandle<DecoratorAt<Owner, K, KindOf<Owner, K, Of>>>;
  <Members, K extends keyof Members>(
    target: GenericTarget<Members, K>,
  ): ScopedHandle<Decorator<MethodOf<Members, K>>>;
  <Targets extends GroupLike<K>, K extends Key>(
    targets: Spelled<Targets>,
    ...none: IfGroup<Targets>
  ): ScopedGroupHandle<MembersIn<Targets>, InfoFor<Targets>>;
}
