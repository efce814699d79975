import { contextOf } from '../chain/index.js';
import { warnOnce } from '../errors/index.js';
import type { Context, Subject } from '../index.js';
import { isPromise, isString, show } from '../util/index.js';
import { SURE_TO_LAST } from './background.js';
import { invalid, type CacheOptions } from './options.js';
import { Writes } from './writes.js';

/**
 * What `stats()` returns, counted in this process.
 *
 * @example
 * const { hits, misses }: CacheStats = users.stats();
 */
export interface CacheStats {
  /** Calls that got a kept result, also a stale one, or that shared another call's run. */
  hits: number;
  /** Calls that ran the method, except those that a write, a transaction or a guard sent past the cache. */
  misses: number;
  /** How often `onError` was called. */
  errors: number;
}

const NO_TAGS: readonly string[] = [];

/** A guess at the method would delete the wrong entry in silence, so all but `instance` is refused. */
function contextWithoutMethod(instance: unknown): Context {
  const get = (): never =>
    invalid(
      '`key` asks which method it is for, and none has run here yet. Use only `context.instance`: results are kept per method anyway.',
    );
  const refused = { owner: { get }, key: { get }, kind: { get }, name: { get } };
  return Object.defineProperties({ instance }, refused) as Context;
}

/** A copy of the tags that `source` returned, without repeats. Throws if they are anything else. */
export function checkTags(tags: unknown, source: string, { name }: Subject): string[] {
  const unique = Array.isArray(tags) ? [...new Set<unknown>(tags)] : undefined;
  if (unique?.every(isString)) return unique;
  const got = isPromise(tags) ? 'a promise' : show(tags);
  return invalid(`\`${source}\` returned ${got}. Return an array of strings, such as ['user:7'].`, name);
}

/** Tells `onError`, and never throws. For the console, `effect` says what became of the cache. */
export type Report = (error: unknown, effect?: string) => void;

/** The default logs an error once, however often it repeats. */
function reporter({ name, store, onError }: CacheOptions, stats: CacheStats): Report {
  const heading = `decorator-registry: ${name ? `the cache '${name}'` : 'a cache'}`;
  let last: string | undefined;
  function log(error: unknown, effect = store ? 'was bypassed' : 'kept no result'): void {
    const message = error instanceof Error ? error.message : '';
    if (message !== last) console.error(`${heading} ${effect}`, error);
    last = message;
  }
  return (error, effect) => {
    stats.errors++;
    (async () => (onError ? onError(error) : log(error, effect)))().catch(log);
  };
}

/** The options of one cache as its parts use them: with defaults, and with the user's functions checked. */
export class Settings {
  readonly ttl: NonNullable<CacheOptions['ttl']>;
  readonly stale: number;
  readonly key: CacheOptions['key'];
  readonly tags: CacheOptions['tags'];
  readonly writes: Writes;
  readonly stats: CacheStats = { hits: 0, misses: 0, errors: 0 };
  readonly report: Report;
  readonly #told = new Set<string>();

  constructor(options: CacheOptions) {
    this.ttl = options.ttl ?? Infinity;
    // Where a refresh would end with its caller, the caller has to wait for the run.
    this.stale = SURE_TO_LAST ? (options.stale ?? 0) : 0;
    this.key = options.key;
    this.tags = options.tags;
    this.report = reporter(options, this.stats);
    this.writes = new Writes(options.transactions, this.report);
  }

  /** `ttl` if that is a number, else `Infinity`. */
  get fixedTtl(): number {
    return typeof this.ttl === 'number' ? this.ttl : Infinity;
  }

  /** Tells `onError` of a mistake, once. */
  warn(subject: string, problem: string): void {
    warnOnce(subject, problem, { told: this.#told, code: 'INVALID_ARGUMENT', report: this.report });
  }

  /** What a call's key is made of. There is no subject for a `delete` that comes before any call. */
  valuesOf(args: unknown[], subject: Subject | undefined, receiver: unknown): unknown[] {
    const { key } = this;
    if (key === undefined) return args;
    const value = key(args, subject ? contextOf(subject, receiver) : contextWithoutMethod(receiver));
    if (!isPromise(value)) return [value];
    return invalid(`\`key\` returned a promise for ${subject?.name ?? 'delete()'}. Make it synchronous.`);
  }

  tagsOf(args: unknown[], subject: Subject, receiver: unknown): readonly string[] {
    const { tags } = this;
    return tags ? checkTags(tags(args, contextOf(subject, receiver)), 'tags', subject) : NO_TAGS;
  }

  /** It never throws: a result without a valid lifetime has 0. */
  ttlOf(result: unknown, args: unknown[], subject: Subject, receiver: unknown): number {
    const { ttl } = this;
    try {
      const lifetime = typeof ttl === 'number' ? ttl : ttl(result, args, contextOf(subject, receiver));
      // A token that has expired gives a negative number.
      if (typeof lifetime === 'number' && !Number.isNaN(lifetime)) return Math.max(0, lifetime);
      return invalid(`\`ttl\` returned ${show(lifetime)}. Return a number of milliseconds.`, subject.name);
    } catch (error) {
      this.report(error);
      return 0;
    }
  }
}
