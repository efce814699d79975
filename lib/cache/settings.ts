import { contextOf } from '../chain/index.js';
import type { Subject } from '../index.js';
import { isPromise, isString, show, type Fn } from '../util/index.js';
import { invalid, type CacheOptions, type CacheTransactions } from './options.js';

/**
 * What `stats()` returns, counted in this process.
 *
 * @example
 * const { hits, misses }: CacheStats = users.stats();
 */
export interface CacheStats {
  /** Calls that got a kept result, also a stale one, or that shared another call's run. */
  hits: number;
  /** Calls that ran the method. Those in a transaction are not counted. */
  misses: number;
  /** How often `onError` was called. */
  errors: number;
}

/** The options of one cache as its parts use them: with defaults, and with the user's functions checked. */
export interface Settings {
  /** `ttl` if that is a number, else `Infinity`. */
  readonly fixedTtl: number;
  readonly hasTtlFunction: boolean;
  readonly stale: number;
  readonly hasTags: boolean;
  readonly transactions: CacheTransactions | undefined;
  readonly stats: CacheStats;
  /** There is no subject for a `delete` that comes before any call. */
  readonly keyOf: ((args: unknown[], subject: Subject | undefined, receiver: unknown) => unknown) | undefined;
  readonly tagsOf: (args: unknown[], subject: Subject, receiver: unknown) => readonly string[];
  /** It never throws: a result without a valid lifetime has 0. */
  readonly ttlOf: (result: unknown, args: unknown[], subject: Subject, receiver: unknown) => number;
  /** Tells `onError`, and never throws. */
  readonly report: (error: unknown) => void;
}

const NO_TAGS: readonly string[] = [];

/** A guess at the method would delete the wrong entry in silence, so all but `instance` is refused. */
function contextWithoutMethod(instance: unknown): object {
  const get = (): never =>
    invalid(
      '`key` asks which method it is for, and none has run here yet. Use only `context.instance`: results are kept per method anyway.',
    );
  return Object.defineProperties(
    { instance },
    { owner: { get }, key: { get }, kind: { get }, name: { get } },
  );
}

/** A copy of the tags that `source` returned, without repeats. Throws if they are anything else. */
export function checkTags(tags: unknown, source: string, { name }: Subject): string[] {
  const unique = Array.isArray(tags) ? [...new Set<unknown>(tags)] : undefined;
  if (unique?.every(isString)) return unique;
  const got = isPromise(tags) ? 'a promise' : show(tags);
  return invalid(`\`${source}\` returned ${got}. Return an array of strings, such as ['user:7'].`, name);
}

function keyFunction(key: Fn): Settings['keyOf'] {
  return (args, subject, receiver) => {
    const value: unknown = key(args, subject ? contextOf(subject, receiver) : contextWithoutMethod(receiver));
    if (!isPromise(value)) return value;
    return invalid(`\`key\` returned a promise for ${subject?.name ?? 'delete()'}. Make it synchronous.`);
  };
}

function ttlFunction(ttl: Fn, report: Settings['report']): Settings['ttlOf'] {
  return (result, args, subject, receiver) => {
    try {
      const lifetime: unknown = ttl(result, args, contextOf(subject, receiver));
      // A token that has expired gives a negative number.
      if (typeof lifetime === 'number' && !Number.isNaN(lifetime)) return Math.max(0, lifetime);
      return invalid(`\`ttl\` returned ${show(lifetime)}. Return a number of milliseconds.`, subject.name);
    } catch (error) {
      report(error);
      return 0;
    }
  };
}

/** The default logs an error once, however often it repeats. */
function reporter({ name, store, onError }: CacheOptions, stats: CacheStats): Settings['report'] {
  const heading = `decorator-registry: ${name ? `the cache '${name}'` : 'a cache'} ${store ? 'was bypassed' : 'kept no result'}`;
  let last: string | undefined;
  function log(error: unknown): void {
    const message = error instanceof Error ? error.message : '';
    if (message !== last) console.error(heading, error);
    last = message;
  }
  return (error) => {
    stats.errors++;
    (async () => (onError ?? log)(error))().catch(log);
  };
}

/** The settings for options that have been checked. */
export function settingsOf(options: CacheOptions): Settings {
  const { ttl = Infinity, stale = 0, key, tags, transactions } = options;
  const stats = { hits: 0, misses: 0, errors: 0 };
  const report = reporter(options, stats);
  return {
    fixedTtl: typeof ttl === 'number' ? ttl : Infinity,
    hasTtlFunction: typeof ttl !== 'number',
    stale,
    hasTags: tags !== undefined,
    transactions,
    stats,
    keyOf: key && keyFunction(key),
    tagsOf: tags
      ? (args, subject, receiver) => checkTags(tags(args, contextOf(subject, receiver)), 'tags', subject)
      : () => NO_TAGS,
    ttlOf: typeof ttl === 'number' ? () => ttl : ttlFunction(ttl, report),
    report,
  };
}
