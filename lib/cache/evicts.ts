import { contextOf, markedDecorator, markMaker } from '../chain/index.js';
import type { Context, Helper, Waits } from '../index.js';
import { isFunction, isObject, isString, isThenable, read, show, type Fn } from '../util/index.js';
import { Nesting } from './nesting.js';
import { invalid } from './options.js';
import { checkTags, type Report } from './settings.js';
import { refuseGenerator } from './unshareable.js';
import type { Writes } from './writes.js';

/**
 * Under this key, a cache's `invalidate` gives what `evicts` needs, whichever copy of the package made it.
 * It is on a member, since `locked` and `skippable` pass those on.
 */
export const EVICTABLE = Symbol.for('decorator-registry/evictable');

/** A cache, as `evicts` sees it. There is a promise only if there is a store to wait for. */
export interface Evictable {
  /** Invalidates the tags, or clears without any. */
  evict(tags: readonly string[] | undefined): void | Promise<void>;
  /** Clears, and does not wait for the end of a transaction. */
  clearNow(): void | Promise<void>;
  readonly report: Report;
  /** A cache of an older release lacks these. */
  readonly hasTags?: boolean;
  readonly writes?: Writes;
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

/** The tags that can be told before the write, which may change its arguments or fail halfway. */
function earlyTagsOf(tagsOf: Fn | undefined, args: unknown[], context: Context): string[] {
  try {
    const tags: unknown = tagsOf?.(undefined, args, context);
    if (isThenable(tags)) tags.then(undefined, () => {});
    return Array.isArray(tags) ? tags.filter(isString) : [];
  } catch {
    return []; // It needs the result.
  }
}

/** Ends a write, and evicts. There is a promise only if a store has to answer. */
type End = (hasSucceeded: boolean, resultOrError: unknown) => Promise<unknown> | undefined;

async function endAfter(thenable: unknown, end: End): Promise<unknown> {
  let result: unknown;
  try {
    result = await thenable;
  } catch (error) {
    await end(false, error);
    throw error;
  }
  const evicting = end(true, result);
  if (evicting) await evicting;
  return result;
}

/**
 * A decorator for a method that writes. Before the caller goes on, it invalidates the tags that `tagsOf` gives
 * for the result, and those that it gave without one before the write. A success clears if there is no `tagsOf`,
 * or if the cache has no `tags`.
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

  function begin(nesting: Nesting, args: unknown[], context: Context): End {
    const early = earlyTagsOf(tagsOf, args, context);
    const ends = caches.map((cache) => cache.writes?.begin(nesting));

    /** The write is done, so if its tags cannot be had, everything goes. */
    function tagsFor(result: unknown): string[] | undefined {
      try {
        const late = tagsOf && checkTags(tagsOf(result, args, context), 'tagsOf', context);
        // The mark of `([id]) => ...`, copied from `tags`, where it now takes a row of the result.
        if (late?.some((tag) => tag.includes('[object Object]')))
          invalid(
            `\`tagsOf\` put an object into a tag. It takes (result, args), in that order.`,
            context.name,
          );
        return late && [...new Set([...early, ...late])];
      } catch (error) {
        const effect = `was cleared, since evicts() on ${context.name} got no tags from its (result, args) function`;
        for (const cache of caches) cache.report(error, effect);
        return undefined;
      }
    }

    return (hasSucceeded, resultOrError) => {
      for (const end of ends) end?.();
      nesting.end();
      const tags = hasSucceeded ? tagsFor(resultOrError) : early;
      function evict(cache: Evictable): void | Promise<void> {
        if (!hasSucceeded && isUnknownOutcome(resultOrError)) return cache.clearNow();
        return hasSucceeded || (cache.hasTags && early.length) ? cache.evict(tags) : undefined;
      }
      const waits = caches.flatMap((cache) => evict(cache)?.catch(cache.report) ?? []);
      return waits.length ? Promise.all(waits) : undefined;
    };
  }

  return markedDecorator('evicts', { isShared: true }, (next, subject) => {
    let isAsync: boolean | undefined;
    return function evictAfterWrite(this: unknown, ...args: unknown[]): unknown {
      const nesting = new Nesting();
      if (isAsync !== false) nesting.follow();
      const end = begin(nesting, args, contextOf(subject, this));
      let result: unknown;
      try {
        result = nesting.enter(next, this, args);
        refuseGenerator(result, subject, 'a generator would write after the cache has been invalidated');
        isAsync ||= isThenable(result);
      } catch (error) {
        void end(false, error);
        throw error;
      }
      // A lazy thenable, such as a query builder, writes only when it is awaited.
      if (isThenable(result)) return nesting.enter(endAfter, undefined, [result, end]);
      return end(true, result)?.then(() => result) ?? result;
    };
  });
}
markMaker(evicts);
