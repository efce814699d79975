import type { TargetInfo } from '../api/index.js';
import type { Decorator, DecoratorAt, ReferenceTo } from '../chain/index.js';
import type { DecoratorInfo, SetOptions } from '../registry/index.js';
import type { GenericTarget, KeyOf, Kind, KindOf, MethodOf } from '../target/index.js';
import type { Fn, Key } from '../util/index.js';

/** One scope's decorators for a target, or for a group. They need no `install()`, and no clean-up. */
export interface ScopedHandle<Factory, Info = DecoratorInfo> {
  /** Adds a decorator for this async flow. The last one set is outermost. */
  set<Source extends object = never>(
    decorator: Factory | ReferenceTo<Source, Factory>,
    options?: SetOptions,
  ): this;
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
  (
    targets: readonly (readonly [owner: object, key: Key, kind?: Kind])[],
  ): ScopedHandle<Decorator, TargetInfo>;
}
