import { contextOf, markedDecorator } from '../chain/index.js';
import type { Context, Helper, Subject, Waits } from '../index.js';
import {
  apply,
  fail,
  isFunction,
  isGenerator,
  isObject,
  isThenable,
  markMaker,
  read,
  show,
  type Fn,
} from '../util/index.js';
import { invalid } from './options.js';
import { checkTags } from './settings.js';

/**
 * Under this key, a cache's `invalidate` gives what `evicts` needs, whichever copy of the package made it.
 * It is on a member, since `locked` and `skippable` pass those on.
 */
export const EVICTABLE = Symbol.for('decorator-registry/evictable');

/** A cache, as `evicts` sees it. There is a promise only if there is a store to wait for. */
export interface Evictable {
  /** Invalidates the tags, or clears without any. In a transaction, it does so when that has ended. */
  evict(tags: readonly string[] | undefined): void | Promise<void>;
  clearNow(): void | Promise<void>;
  report(error: unknown): void;
}

interface AnyCache {
  invalidate(...tags: string[]): unknown;
  clear(): unknown;
}

/** What the `clear()` of one cache returns, or of any in a list. */
type Cleared<Caches> = Caches extends readonly (infer Each)[]
  ? Cleared<Each>
  : Caches extends { clear(): infer Done }
    ? Done
    : never;

function evictablesOf(caches: unknown): Evictable[] {
  const list: unknown[] = Array.isArray(caches) ? caches : [caches];
  const evictables = list.map((each) => read(Object(read(Object(each), 'invalidate')), EVICTABLE));
  if (!list.length || !evictables.every(isObject))
    invalid(
      `expected a cache or an array of caches, got ${show(caches)}. Pass what cache() returned.`,
      'evicts()',
    );
  return evictables as Evictable[];
}

/** Whether a commit may have happened. A method may have wrapped the error in one of its own. */
function isUnknownOutcome(error: unknown, depth = 10): boolean {
  if (!isObject(error) || !depth) return false;
  return read(error, 'code') === 'TRANSACTION_UNKNOWN' || isUnknownOutcome(read(error, 'cause'), depth - 1);
}

/** Does `evict` to each cache, and then goes on: at once, unless a store has to answer first. */
function evictThen(
  caches: Evictable[],
  evict: (cache: Evictable) => void | Promise<void>,
  goOn: Fn,
): unknown {
  const waits = caches.flatMap((cache) => evict(cache)?.catch(cache.report) ?? []);
  return waits.length ? Promise.all(waits).then(() => goOn()) : goOn();
}

/**
 * A decorator for a method that writes. After a success, and before the caller goes on, it invalidates the
 * tags that `tagsOf` returns. Without `tagsOf`, or if the cache has no `tags`, it clears.
 *
 * @example
 * decorator([Users, 'rename']).set(evicts(users, (result, [id]) => [`user:${id}`]));
 */
// `any` where nothing can be inferred, so that a decorator made on its own fits every method.
export function evicts<
  const Caches extends AnyCache | readonly AnyCache[],
  Value = any,
  Args = any[],
  Receiver = any,
>(
  caches: Caches,
  tagsOf?: (result: Value, args: Args, context: Context<Receiver>) => readonly string[],
): Helper<Args, Value, Receiver, Waits<Cleared<Caches>>>;
export function evicts(given: unknown, tagsOf?: Fn): unknown {
  const caches = evictablesOf(given);
  if (tagsOf !== undefined && !isFunction(tagsOf))
    invalid(`expected a function, got ${show(tagsOf)}. Write (result, args) => ['user:7'].`, 'evicts()');

  /** The write is done, so if its tags cannot be had, everything goes. */
  function tagsFor(
    result: unknown,
    args: unknown[],
    subject: Subject,
    receiver: unknown,
  ): string[] | undefined {
    try {
      return tagsOf && checkTags(tagsOf(result, args, contextOf(subject, receiver)), 'tagsOf', subject);
    } catch (error) {
      for (const cache of caches) cache.report(error);
      return undefined;
    }
  }

  function afterFailure(error: unknown): unknown {
    const rethrow = (): never => {
      throw error;
    };
    // That transaction is over. One that is open around it may roll back, and must not take the clear with it.
    return isUnknownOutcome(error) ? evictThen(caches, (cache) => cache.clearNow(), rethrow) : rethrow();
  }

  return markedDecorator('evicts', { isShared: true }, (next, subject) => {
    return function evictAfterWrite(this: unknown, ...args: unknown[]): unknown {
      const afterSuccess = (value: unknown): unknown => {
        const tags = tagsFor(value, args, subject, this);
        return evictThen(
          caches,
          (cache) => cache.evict(tags),
          () => value,
        );
      };
      let result: unknown;
      try {
        result = apply(next, this, args);
      } catch (error) {
        return afterFailure(error);
      }
      if (isGenerator(result)) {
        const problem =
          'a generator would write after the cache has been invalidated. Return an array instead.';
        fail('INVALID_TARGET', subject.name, problem);
      }
      // A lazy thenable, such as a query builder, has written nothing until it is awaited.
      return isThenable(result)
        ? Promise.resolve(result).then(afterSuccess, afterFailure)
        : afterSuccess(result);
    };
  });
}
markMaker(evicts);
