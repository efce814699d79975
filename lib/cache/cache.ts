import { markedDecorator, markMaker } from '../chain/index.js';
import { fail } from '../errors/index.js';
import type { Helper } from '../index.js';
import { isString, show } from '../util/index.js';
import { KnownMethods, receiversFor } from './deletes.js';
import { EVICTABLE, type Evictable } from './evicts.js';
import { inMemory } from './memory.js';
import { Method } from './method.js';
import { checkOptions, invalid, type CacheOptions } from './options.js';
import { Settings, type CacheStats } from './settings.js';
import { Codec } from './store/codec.js';
import { inStore } from './store/stored.js';
import type { Removal } from './writes.js';

/**
 * The decorator that `cache()` makes. `Done` is a promise if it has a store.
 *
 * @example
 * const users: Cache<[id: number]> = cache({ tags: ([id]) => [`user:${id}`] });
 */
export interface Cache<Args = any, Receiver = any, Done = void, Value = any> extends Helper<
  Args,
  Value,
  Receiver,
  Done extends void ? {} : { waits?: true }
> {
  /** Drops the result of this call, for each method that the cache is on. A class stands for all its instances. */
  delete(instance: Receiver | Function, ...args: Args extends unknown[] ? Args : never): Done;
  /** Drops the results that have any of these tags, or all if the cache has no `tags`. No run brings one back. */
  invalidate(...tags: string[]): Done;
  /** Drops all of this cache's results. */
  clear(): Done;
  /** The hits, misses and errors so far, in this process. */
  stats(): CacheStats;
}

/**
 * Keeps results in memory, per method, receiver and arguments.
 *
 * @example
 * const cached = cache({ ttl: 60_000, tags: ([id]) => [`user:${id}`] });
 * decorator([Users, 'find']).set(cached).install();
 * cached.invalidate('user:7');
 */
export function cache<Args = any, Receiver = any, Value = any>(
  options?: CacheOptions<Args, Receiver, Value> & { store?: undefined },
): Cache<Args, Receiver, void, Value>;
/**
 * Keeps the results of an async method in a store, for all processes and all like receivers of one class.
 *
 * @example
 * decorator([Users, 'find']).set(cache({ store: keyv, name: 'users', ttl: 60_000 }));
 */
export function cache<Args = any, Receiver = any, Value = any>(
  options: CacheOptions<Args, Receiver, Value> & { name: string },
): Cache<Args, Receiver, Promise<void>, Value>;
export function cache(options: CacheOptions = {}): unknown {
  checkOptions(options);
  const { store, classes = [], max = 1000 } = options;
  const settings = new Settings(options);
  const { writes, report } = settings;
  const hasTags = settings.tags !== undefined;
  const codec = new Codec(classes); // Also without a store, so that a wrong class shows in development.
  const backend = store ? inStore(settings, options, codec) : inMemory(settings, max);
  const methods = new KnownMethods();

  const decorator = markedDecorator('cache', { isShared: true }, (next, subject) => {
    if (subject.kind === 'set')
      fail('INVALID_TARGET', subject.name, 'a setter has no result to cache. Target the getter.');
    if (settings.key) methods.add(subject);
    return new Method(next, subject, settings, backend).cached;
  });

  /** With a store, the answer is always a promise, also for a key that cannot be made. */
  const remove = (prepare: () => Removal, isUrgent?: boolean): void | Promise<void> =>
    store ? (async () => writes.remove(prepare(), isUrgent))() : writes.remove(prepare(), isUrgent);

  // Nothing says which results of a cache without tags a write has made old.
  const evict = (tags?: readonly string[], isUrgent?: boolean): void | Promise<void> =>
    remove(() => backend.prepareInvalidate(hasTags ? tags : undefined), isUrgent);
  const evictable: Evictable = { evict, clearNow: () => evict(undefined, true), report, hasTags, writes };

  function invalidate(...tags: unknown[]): void | Promise<void> {
    const other = tags.find((tag) => !isString(tag));
    if (!tags.every(isString)) invalid(`expected strings, got ${show(other)}. Write invalidate(...tags).`);
    return tags.length ? evict(tags) : store && Promise.resolve();
  }

  function prepareDelete(receivers: unknown[], args: unknown[]): Removal {
    const subjects = methods.subjectsFor(receivers[0]);
    // In a store, another process may have made the entry before any call in this one.
    const tried = subjects.length || (settings.key && !store) ? subjects : [undefined];
    const lists = tried.flatMap((subject) => receivers.map((each) => settings.valuesOf(args, subject, each)));
    return backend.prepareDelete(lists, receivers);
  }

  // No member uses `this`, since `locked` and `skippable` copy them.
  return Object.assign(decorator, {
    delete(instance: unknown, ...args: unknown[]) {
      const receivers = receiversFor(instance, settings);
      return remove(() => prepareDelete(receivers, args));
    },
    invalidate: Object.assign(invalidate, { [EVICTABLE]: evictable }),
    clear: () => evict(),
    stats: (): CacheStats => ({ ...settings.stats }),
  });
}
markMaker(cache);
