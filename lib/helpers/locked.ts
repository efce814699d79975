import { factoryOf, markedLike, marksOf, type AnyReference, type Decorator } from '../chain/index.js';
import { fail, markMaker, show, type Fn } from '../util/index.js';

/**
 * Keeps a decorator, such as a guard, from being removed by accident. `forget()`, `flush()` and disposal leave
 * it in place, and removing it by name or uninstalling its target is refused with `LOCKED`.
 *
 * @example
 * decorator([Accounts, 'close']).set(locked(before(requireAdmin))).install();
 */
export function locked<D extends Decorator>(decorator: D): D;
/** The same, for `[ClassOrObject, 'method']`. */
export function locked(reference: AnyReference): Decorator;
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
