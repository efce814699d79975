import { AsyncLocalStorage } from 'node:async_hooks';
import { DecoratorError, shared, type Helper } from '../index.js';
import { faultIn } from '../util/options.js';
import { isAsyncMethod } from '../util/promises.js';
import { isFunction, isGenerator, isObject, named } from '../util/reflect.js';
import { show } from '../util/text.js';
import type { Adapter, SyncAdapter } from './adapter.js';
import { asyncRunner } from './async.js';
import { invalid } from './errors.js';
import type { Call, Hook, Outcome, Scope } from './scope.js';
import { asyncInSync, syncRunner } from './sync.js';

const NESTED = ['join', 'savepoint', 'new'] as const;

export interface TransactionalOptions {
  /** What to do inside another transaction: take part in it (the default), set a savepoint, or open a new one. */
  nested?: (typeof NESTED)[number] | undefined;
}

export interface TransactionsOptions {
  /** Hears of an `afterCommit` hook that failed. The default logs it. */
  onError?: ((error: unknown) => void) | undefined;
}

/** The transactions of one database. */
export interface Transactions<Client, Sync extends boolean = false> {
  /** A decorator that commits when the method returns, and rolls back when it throws or rejects. */
  transactional(
    options?: TransactionalOptions,
  ): Sync extends true ? Helper<any, any, any, {}, false> : Helper<any, any, any, { waits?: true }>;
  /** The open transaction; outside one, the pool or database itself. */
  current(): Client;
  /** Runs `hook` once the work so far is committed; outside a transaction, at once. */
  afterCommit(hook: () => unknown): void;
  /** Runs `hook` once the transaction has ended, with what became of the work; outside one, at once. */
  afterEnd(hook: (outcome: Outcome) => unknown): void;
  /** Whether this async flow is in an open transaction. */
  inTransaction(): boolean;
}

/** Runs the method as part of a call. */
export type Work = (call: Call) => unknown;

/** The three ways to run a transactional call, for one kind of driver. */
export interface Runner {
  transaction(
    name: string,
    caller: Call | undefined,
    work: Work,
    runHook: (hook: Hook) => Promise<void>,
  ): unknown;
  savepoint(name: string, caller: Call, work: Work): unknown;
  join(name: string, caller: Call, work: Work): unknown;
  /** Throws if the database has rolled back by itself, so that a write would land outside the transaction. */
  checkAlive?(scope: Scope): void;
}

const log = (error: unknown): void => console.error('decorator-registry: an afterCommit hook failed', error);

/** A knex instance has `client` and `transaction` too, but is a function. */
const isAdapter = (value: Adapter<unknown> | SyncAdapter<unknown>): boolean =>
  isObject(value) &&
  !isFunction(value) &&
  'client' in value &&
  isFunction(value.sync ? value.execute : value.transaction);

function refuseGenerator(result: unknown, name: string): unknown {
  if (!isGenerator(result)) return result;
  const problem = 'a generator would run after its transaction has ended. Return an array instead.';
  throw new DecoratorError('INVALID_TARGET', `${name}: ${problem}`);
}

/**
 * Makes methods transactional on one database. The open transaction follows the call through every `await`.
 *
 * @example
 * const db = transactions(adapters.pg(pool));
 * decorator([Bank, 'transfer']).set(db.transactional()).install();
 * // In the method: await db.current().query('...');
 */
export function transactions<Client, Tx>(
  adapter: Adapter<Client, Tx>,
  options?: TransactionsOptions,
): Transactions<Client | Tx>;
/** The same for a synchronous driver, whose methods stay sync. */
export function transactions<Client>(
  adapter: SyncAdapter<Client>,
  options?: TransactionsOptions,
): Transactions<Client, true>;
export function transactions(
  adapter: Adapter<unknown> | SyncAdapter<unknown>,
  options: TransactionsOptions = {},
): unknown {
  if (!isAdapter(adapter)) {
    throw invalid(
      'transactions()',
      `expected an adapter, got ${show(adapter)}. Pass adapters.pg(pool) or the like.`,
    );
  }
  const fault = faultIn(options, { onError: [isFunction, 'a function'] });
  if (fault) throw invalid('transactions()', fault);

  const { onError = log } = options;
  const calls = new AsyncLocalStorage<Call | undefined>();
  const runner = adapter.sync ? syncRunner(adapter) : asyncRunner(adapter);

  /** The work is committed, so a hook's failure is not the caller's: a retry would do the work twice. */
  const runHook = (hook: Hook): Promise<void> =>
    (async () => void (await calls.run(undefined, hook)))().catch(onError).catch(log);

  return {
    transactional(settings: TransactionalOptions = {}) {
      const problem = faultIn(settings, {
        nested: [(value) => NESTED.some((mode) => mode === value), "'join', 'savepoint' or 'new'"],
      });
      if (problem) throw invalid('transactional()', problem);
      const { nested = 'join' } = settings;

      const factory = shared((next, { name, key }) => {
        return function (this: unknown, ...args: unknown[]): unknown {
          if (adapter.sync && isAsyncMethod(this, key)) throw asyncInSync(name);
          const work: Work = (call) =>
            refuseGenerator(
              calls.run(call, () => Reflect.apply(next, this, args)),
              name,
            );
          const caller = calls.getStore();
          if (caller && nested !== 'new') return runner[nested](name, caller, work);
          return runner.transaction(name, caller, work, runHook);
        };
      });
      return named('transactional', factory);
    },

    current() {
      const call = calls.getStore();
      if (!call) return adapter.client;
      const tx = call.scope.use(call);
      runner.checkAlive?.(call.scope);
      return tx;
    },

    afterCommit(hook: Hook) {
      if (!isFunction(hook))
        throw invalid('afterCommit()', `expected a function, got ${show(hook)}. Write () => work().`);
      const call = calls.getStore();
      if (call) call.scope.addHook(call, hook);
      else void runHook(hook);
    },

    afterEnd(hook: (outcome: Outcome) => unknown) {
      if (!isFunction(hook))
        throw invalid('afterEnd()', `expected a function, got ${show(hook)}. Write () => work().`);
      const call = calls.getStore();
      if (call) call.scope.addEndHook(call, hook);
      else void runHook(() => hook('committed'));
    },

    inTransaction: () => calls.getStore()?.scope.isOpen ?? false,
  };
}
