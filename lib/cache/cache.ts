import { DecoratorError, shared, type Context, type Helper, type Subject } from '../index.js';
import { faultIn, type Rule } from '../util/options.js';
import { isPromise } from '../util/promises.js';
import { isFunction, isObject, isString, named, read, type Fn } from '../util/reflect.js';
import { show } from '../util/text.js';
import { Client, type Store } from './client.js';
import { inMemory } from './memory.js';
import { inStore } from './stored.js';

// `any` where nothing can be inferred, so that a cache made on its own fits every method.
export interface CacheOptions<Args = any, Receiver = any> {
  /** How long a result is kept, in milliseconds. The default is no limit. */
  ttl?: number | undefined;
  /** How many results are kept in memory. The default is 1,000. */
  max?: number | undefined;
  /** What tells calls apart, in place of the receiver and the arguments. */
  key?: ((args: Args, context: Context<Receiver>) => unknown) | undefined;
  /** Keeps the results of an async method outside the process, in place of memory. It needs a `name`. */
  store?: Store | undefined;
  /** Tells this cache's entries from others in the store. */
  name?: string | undefined;
  /** How long the store may be silent before it counts as failed, in milliseconds. The default is 250. */
  timeout?: number | undefined;
  /** Hears of a store that failed and of what could not be stored. The default logs it. */
  onError?: ((error: unknown) => void) | undefined;
}

/** The decorator that `cache()` makes. `Done` is a promise if it has a store. */
export interface Cache<Args = any, Receiver = any, Done = void> extends Helper<
  Args,
  any,
  Receiver,
  Done extends void ? {} : { waits?: true }
> {
  /** Drops the result of this call, for each method that the cache is on. */
  delete(instance: Receiver, ...args: Args extends unknown[] ? Args : never): Done;
  /** Drops all of this cache's results. */
  clear(): Done;
}

/** There is no subject for a `delete` that comes before any call. */
export type KeyFunction = (args: unknown[], subject: Subject | undefined, receiver: unknown) => unknown;

/** Where results are kept. */
export interface Backend {
  wrap(next: Fn, subject: Subject): Fn;
  delete(receiver: unknown, args: unknown[], subjects: Subject[]): void | Promise<void>;
  clear(): void | Promise<void>;
}

const isUpTo = (limit: number) => (value: unknown) =>
  typeof value === 'number' && value > 0 && value <= limit;
const isStore = (value: unknown): boolean =>
  isObject(value) && ['get', 'set', 'delete'].every((method) => isFunction(read(value, method)));

const RULES: Record<keyof CacheOptions, Rule> = {
  ttl: [isUpTo(Infinity), 'a positive number of milliseconds'],
  max: [(value) => Number.isInteger(value) && isUpTo(2 ** 24)(value), 'a whole number from 1 to 16,777,216'],
  key: [isFunction, 'a function'],
  store: [isStore, 'an object with get, set and delete, such as a Keyv'],
  name: [(value) => isString(value) && value !== '', 'a string that is not empty'],
  timeout: [isUpTo(2 ** 31 - 1), 'a positive number of milliseconds that a timer can wait'],
  onError: [isFunction, 'a function'],
};

function reject(problem: string): never {
  throw new DecoratorError('INVALID_ARGUMENT', `cache(): ${problem}`);
}

/** A guess at the method would delete the wrong entry in silence, so all but `instance` is refused. */
function contextFor(subject: Subject | undefined, instance: unknown): object {
  if (subject)
    return { instance, owner: subject.owner, key: subject.key, kind: subject.kind, name: subject.name };
  const get = (): never =>
    reject(
      '`key` asks which method it is for, and none has run here yet. Use only `context.instance`: results are kept per method anyway.',
    );
  return Object.defineProperties(
    { instance },
    { owner: { get }, key: { get }, kind: { get }, name: { get } },
  );
}

const keyFunction =
  (key: Fn): KeyFunction =>
  (args, subject, instance) => {
    const value: unknown = key(args, contextFor(subject, instance));
    if (!isPromise(value)) return value;
    return reject(`\`key\` returned a promise for ${subject?.name ?? 'delete()'}. Make it synchronous.`);
  };

/** Reports without ever failing the call. The default logs an error once, however often it repeats. */
function reporter(name: string, onError: CacheOptions['onError']): (error: unknown) => void {
  let last: string | undefined;
  function log(error: unknown): void {
    const message = error instanceof Error ? error.message : '';
    if (message !== last) console.error(`decorator-registry: the cache '${name}' was bypassed`, error);
    last = message;
  }
  return (error) => void (async () => (onError ?? log)(error))().catch(log);
}

function backendFor(options: CacheOptions): Backend {
  const { max = 1000, store, name, timeout = 250, onError } = options;
  const ttl = options.ttl === Infinity ? undefined : options.ttl;
  const key = options.key && keyFunction(options.key);
  if (!store) return inMemory(max, ttl, key);
  if (!name) reject("a `store` needs a `name` that tells this cache's entries from others. Add one.");
  return inStore({ client: new Client(store, timeout), name, ttl, key, report: reporter(name, onError) });
}

/**
 * Keeps results in memory, per method, receiver and arguments.
 *
 * @example
 * const cached = cache({ ttl: 60_000 });
 * decorator([Users, 'find']).set(cached).install();
 * cached.delete(users, 7);
 */
export function cache<Args = any, Receiver = any>(
  options?: CacheOptions<Args, Receiver> & { store?: undefined },
): Cache<Args, Receiver>;
/**
 * Keeps the results of an async method in a store, for all receivers and processes.
 *
 * @example
 * decorator([Users, 'find']).set(cache({ store: keyv, name: 'users', ttl: 60_000 }));
 */
export function cache<Args = any, Receiver = any>(
  options: CacheOptions<Args, Receiver> & { name: string },
): Cache<Args, Receiver, Promise<void>>;
export function cache(options: CacheOptions = {}): unknown {
  const fault = faultIn(options, RULES);
  if (fault) reject(fault);
  const backend = backendFor(options);

  // `delete` has no call to take a context for `key` from. It tries that of each method seen so far.
  const methods = new Map<string, Omit<Subject, 'owner'> & { owner: WeakRef<object> }>();
  const subjectsFor = (instance: unknown): Subject[] =>
    [...methods.values()].map((each) => ({ ...each, owner: each.owner.deref() ?? Object(instance) }));

  const factory = shared((next, subject) => {
    if (subject.kind === 'set') {
      throw new DecoratorError(
        'INVALID_TARGET',
        `${subject.name}: a setter has no result to cache. Target the getter.`,
      );
    }
    if (options.key && !methods.has(subject.name))
      methods.set(subject.name, { ...subject, owner: new WeakRef(subject.owner) });
    return backend.wrap(next, subject);
  });

  return Object.assign(named('cache', factory), {
    delete(instance: unknown, ...args: unknown[]) {
      if (!isObject(instance ?? {}))
        reject(`expected the instance first, got ${show(instance)}. Write delete(instance, ...args).`);
      return backend.delete(instance, args, subjectsFor(instance));
    },
    clear: () => backend.clear(),
  });
}
