import {
  compose,
  factoryOf,
  linkTo,
  markedLike,
  markMaker,
  marksOf,
  type AnyDecorator,
  type AnyReference,
  type Referenced,
} from '../chain/index.js';
import { fail } from '../errors/index.js';
import { apply, show, type Fn } from '../util/index.js';
import { checkCallback, checkResult } from './callback.js';
import { currentFlow, inFlow, noteInfluence } from './flow.js';
import { uniqueId } from './signature.js';

/** What `skippable()` adds to a decorator. */
export interface Skippable {
  /** Calls `callback` and returns its result. In its async flow, calls go past the decorator. */
  skip<Result>(callback: () => Result): Result;
}

/**
 * The same decorator, with `skip(callback)`. Only what was made skippable can be skipped.
 *
 * @example
 * const cached = skippable(cache({ ttl: 60_000 }));
 * decorator([Users, 'find']).set(cached).install();
 * const fresh = await cached.skip(() => users.find(7));
 */
export function skippable<const D extends AnyDecorator>(
  decorator: D,
): D extends AnyReference ? Referenced<D> & Skippable : D & Skippable;
export function skippable(decorator: unknown): Fn & Skippable {
  const factory = factoryOf(decorator, 'skippable()');
  if (marksOf(factory).locks !== undefined) {
    fail(
      'LOCKED',
      'skippable()',
      `${show(factory)} is locked, and cannot be skipped. Leave out one of the two.`,
    );
  }
  let id = ''; // Made at the first skip, since a Cloudflare worker may draw no random value while it loads.

  const result = markedLike(factory, { isShared: true, isSkippable: true }, (next, subject) => {
    const decorated = compose(linkTo(next), [{ factory }], subject).call;
    return function unlessSkipped(this: unknown, ...args: unknown[]): unknown {
      const isSkipped = currentFlow().skips.includes(id);
      if (isSkipped) noteInfluence();
      return apply(isSkipped ? next : decorated, this, args);
    };
  });

  function skip<Result>(callback: () => Result): Result {
    checkCallback(callback, 'skip()', '() => call()');
    id ||= uniqueId();
    const skips = [...new Set([...currentFlow().skips, id])].sort();
    return checkResult(inFlow({ skips }, callback), 'skip()');
  }
  return Object.assign(result, { skip });
}
markMaker(skippable);
