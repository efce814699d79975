import { markedDecorator } from '../chain/index.js';
import type { Helper, Subject } from '../index.js';
import { fail, isObject, isString, markMaker, show } from '../util/index.js';
import type { Removal } from './backend.js';
import { EVICTABLE, type Evictable } from './evicts.js';
import { inMemory } from './memory.js';
import { Method } from './method.js';
import { checkOptions, invalid, type CacheOptions } from './options.js';
import { settingsOf, type CacheStats, type Settings } from './settings.js';
import { inStore } from './store/stored.js';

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
  /** Drops the result of this call, for each method that the cache is on. */
  delete(instance: Receiver, ...args: Args extends unknown[] ? Args : never): Done;
  /** Drops the results that have any of these tags. No run that is in progress brings one back. */
  invalidate(...tags: string[]): Done;
  /** Drops all of this cache's results. */
  clear(): Done;
  /** The hits, misses and errors so far, in this process. */
  stats(): CacheStats;
}

/** Inside a transaction, leaves a removal until that has ended. Returns whether it did. */
function postpone(removal: Removal, { transactions, report }: Settings): boolean {
  if (!transactions?.inTransaction()) return false;
  transactions.afterEnd((outcome) => (outcome === 'rolled back' ? undefined : removal()?.catch(report)));
  return true;
}

/** `delete` has no call to take a context for `key` from, so it tries that of each method seen so far. */
class KnownMethods {
  readonly #byName = new Map<string, Omit<Subject, 'owner'> & { owner: WeakRef<object> }>();

  add(subject: Subject): void {
    if (this.#byName.has(subject.name)) return;
    this.#byName.set(subject.name, { ...subject, owner: new WeakRef(subject.owner) });
  }

  subjectsFor(instance: unknown): Subject[] {
    return [...this.#byName.values()].map((each) => ({
      ...each,
      owner: each.owner.deref() ?? Object(instance),
    }));
  }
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
 * Keeps the results of an async method in a store, for all processes and all receivers of one class.
 *
 * @example
 * decorator([Users, 'find']).set(cache({ store: keyv, name: 'users', ttl: 60_000 }));
 */
export function cache<Args = any, Receiver = any, Value = any>(
  options: CacheOptions<Args, Receiver, Value> & { name: string },
): Cache<Args, Receiver, Promise<void>, Value>;
export function cache(options: CacheOptions = {}): unknown {
  checkOptions(options);
  const { store, name = '', timeout = 250, max = 1000 } = options;
  const settings = settingsOf(options);
  const backend = store ? inStore(settings, { store, name, timeout }) : inMemory(settings, max);
  const methods = new KnownMethods();

  const decorator = markedDecorator('cache', { isShared: true }, (next, subject) => {
    if (subject.kind === 'set')
      fail('INVALID_TARGET', subject.name, 'a setter has no result to cache. Target the getter.');
    if (settings.keyOf) methods.add(subject);
    return backend.wrap(new Method(next, subject));
  });

  const removeNow = (removal: Removal): void | Promise<void> =>
    postpone(removal, settings) ? undefined : removal();
  /** With a store, the answer is always a promise, also for a key that cannot be made. */
  const remove = (prepare: () => Removal): void | Promise<void> =>
    store ? (async () => removeNow(prepare()))() : removeNow(prepare());

  const evictable: Evictable = {
    report: settings.report,
    // Nothing says which results of a cache without tags a write has made old.
    evict: (tags) => removeNow(() => (tags && settings.hasTags ? backend.invalidate(tags) : backend.clear())),
    clearNow: () => backend.clear(),
  };

  function invalidate(...tags: unknown[]): void | Promise<void> {
    if (!tags.every(isString))
      invalid(
        `expected strings, got ${show(tags.find((tag) => !isString(tag)))}. Write invalidate(...tags).`,
      );
    return remove(() => () => backend.invalidate(tags));
  }

  // No member uses `this`, since `locked` and `skippable` copy them.
  return Object.assign(decorator, {
    delete(instance: unknown, ...args: unknown[]) {
      if (!isObject(instance ?? {}))
        invalid(`expected the instance first, got ${show(instance)}. Write delete(instance, ...args).`);
      return remove(() => backend.prepareDelete(instance, args, methods.subjectsFor(instance)));
    },
    invalidate: Object.assign(invalidate, { [EVICTABLE]: evictable }),
    clear: () => remove(() => () => backend.clear()),
    stats: (): CacheStats => ({ ...settings.stats }),
  });
}
markMaker(cache);
