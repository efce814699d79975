import {
  factoryOf,
  markedLike,
  markMaker,
  marksOf,
  type AnyDecorator,
  type AnyReference,
  type Referenced,
} from '../chain/index.js';
import { fail } from '../errors/index.js';
import { show, type Fn } from '../util/index.js';

/**
 * Keeps a decorator, such as an audit log, from being removed by accident. `forget()`, `flush()` and disposal leave
 * it in place, and removing it by name or uninstalling its target is refused with `LOCKED`.
 *
 * @example
 * decorator([Accounts, 'close']).set(locked(audited)).install();
 */
export function locked<const D extends AnyDecorator>(
  decorator: D,
): D extends AnyReference ? Referenced<D> : D;
export function locked(decorator: unknown): Fn {
  const factory = factoryOf(decorator, 'locked()');
  if (marksOf(factory).isSkippable) {
    fail(
      'LOCKED',
      'locked()',
      `${show(factory)} is skippable, so a lock would not hold. Leave out skippable().`,
    );
  }
  return markedLike(factory, { locks: decorator });
}
markMaker(locked);
