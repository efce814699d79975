import { fail, faultIn, type Rule } from '../errors/index.js';
import type { Context } from '../index.js';
import { isFunction, isObject, isString, read, type Class } from '../util/index.js';
import type { Store } from './store/keyv.js';

/** What a cache needs of the object that `transactions()` returns. */
export interface CacheTransactions {
  inTransaction(): boolean;
  afterEnd(hook: (outcome: 'committed' | 'rolled back' | 'unknown') => unknown): unknown;
}

/**
 * The options of `cache()`.
 *
 * @example
 * const options: CacheOptions<[id: number]> = { ttl: 60_000, tags: ([id]) => [`user:${id}`] };
 */
// `any` where nothing can be inferred, so that a cache made on its own fits every method.
export interface CacheOptions<Args = any, Receiver = any, Value = any> {
  /** How long a result is kept, in milliseconds. A function may return 0 to keep none. The default is no limit. */
  ttl?: number | ((result: Value, args: Args, context: Context<Receiver>) => number) | undefined;
  /** For how many milliseconds past `ttl` an async method's old result is served while one run refreshes it. */
  stale?: number | undefined;
  /** How many results are kept in memory. The default is 1,000. */
  max?: number | undefined;
  /** What tells calls apart, in place of the receiver and the arguments. */
  key?: ((args: Args, context: Context<Receiver>) => unknown) | undefined;
  /** The labels of a call's result, for `invalidate` and `evicts`. */
  tags?: ((args: Args, context: Context<Receiver>) => readonly string[]) | undefined;
  /** What `transactions()` returned, if every call in one of its transactions is to go past the cache. */
  transactions?: CacheTransactions | undefined;
  /** Keeps the results of an async method outside the process. It needs a `name`. A function is asked at each use. */
  store?: Store | (() => Store | null | undefined) | undefined;
  /** The classes whose instances the store may hold in results, such as an ORM's entities. */
  classes?: readonly Class[] | undefined;
  /** Tells this cache's entries from others in the store. */
  name?: string | undefined;
  /** How long the store may take to answer before it counts as failed, in milliseconds. The default is 250. */
  timeout?: number | undefined;
  /** Is called with each failure that reaches no caller, such as the store's. The default logs it. */
  onError?: ((error: unknown) => void) | undefined;
}

/** Throws for a mistake in how the cache is set up or used. */
export function invalid(problem: string, subject = 'cache()'): never {
  fail('INVALID_ARGUMENT', subject, problem);
}

const isUpTo = (limit: number, value: unknown): boolean =>
  typeof value === 'number' && value > 0 && value <= limit;

const hasMethods = (value: unknown, ...names: string[]): boolean =>
  isObject(value) && names.every((name) => isFunction(read(value, name)));

/** Whether a value has what a cache needs of a store. */
export const isStore = (value: unknown): value is Store => hasMethods(value, 'get', 'set', 'delete');

const RULES: Record<keyof CacheOptions, Rule> = {
  ttl: [(value) => isFunction(value) || isUpTo(Infinity, value), 'a positive number of milliseconds'],
  stale: [(value) => value === 0 || isUpTo(Infinity, value), 'a number of milliseconds, 0 or more'],
  max: [(value) => Number.isInteger(value) && isUpTo(2 ** 24, value), 'a whole number from 1 to 16,777,216'],
  key: [isFunction, 'a function'],
  tags: [isFunction, 'a function that returns an array of strings'],
  transactions: [(value) => hasMethods(value, 'inTransaction', 'afterEnd'), 'what transactions() returned'],
  store: [
    (value) => isStore(value) || isFunction(value),
    'an object with get, set and delete, such as a Keyv, or a function that gives one',
  ],
  classes: [Array.isArray, 'an array of classes'],
  name: [(value) => isString(value) && value !== '', 'a string that is not empty'],
  timeout: [(value) => isUpTo(2 ** 31 - 1, value), 'a positive number of milliseconds that a timer can wait'],
  onError: [isFunction, 'a function'],
};

/** Throws unless every option is valid, alone and with the others. */
export function checkOptions(options: CacheOptions): void {
  const fault = faultIn(options, RULES);
  if (fault) invalid(fault);
  if (options.store && !options.name)
    invalid("a `store` needs a `name` that tells this cache's entries from others. Add one.");
  if (options.stale && !options.ttl)
    invalid('`stale` is the time past `ttl`, and there is no `ttl`. Add one.');
}
