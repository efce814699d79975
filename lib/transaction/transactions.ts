import { shared, type Helper, type Subject } from '../index.js';
import {
  checkOptions,
  isAsyncCall,
  isAsyncFunction,
  isFunction,
  isGenerator,
  isObject,
  markMaker,
  named,
  read,
  show,
} from '../util/index.js';
import type { Adapter, TransactionOutcome, SyncAdapter } from './adapter.js';
import { asyncRunner } from './async.js';
import { asyncInSync, generator, invalid } from './errors.js';
import { Flow } from './flow.js';
import { settingsOf, type Settings, type TransactionalOptions } from './options.js';
import type { Work } from './runner.js';
import { syncRunner } from './sync.js';

/** The options of `transactions()`. */
export interface TransactionsOptions {
  /** Is called when a hook fails, or the driver does after it has committed. The default logs the error. */
  onError?: ((error: unknown) => void) | undefined;
}

/** The transactions of one database. */
export interface Transactions<Client, Sync extends boolean = false> {
  /**
   * A decorator that commits when the method returns, and rolls back when it throws or rejects.
   *
   * @example
   * decorator([Bank, 'transfer']).set(db.transactional({ isolation: 'serializable', retry: 5 }));
   */
  transactional(
    options?: TransactionalOptions,
  ): Sync extends true ? Helper<any, any, any, {}, false> : Helper<any, any, any, { waits?: true }>;
  /**
   * The same for one callback, which runs at once.
   *
   * @example
   * const report = await db.run(() => buildReport(), { readOnly: true });
   */
  run<Result>(
    // A sync driver takes no callback that returns a promise.
    callback: () => Result &
      (Sync extends true ? (Result extends PromiseLike<unknown> ? never : unknown) : unknown),
    options?: TransactionalOptions,
  ): Sync extends true ? Result : Promise<Awaited<Result>>;
  /** The open transaction; outside one, the pool or database itself. */
  current(): Client;
  /** Whether this async flow is in an open transaction. */
  inTransaction(): boolean;
  /** Runs `hook` once the work so far is committed; outside a transaction, at once. */
  afterCommit(hook: () => unknown): void;
  /**
   * Runs `hook` once the transaction has ended, with what became of the work so far; outside one, at once.
   *
   * @example
   * db.afterEnd((outcome) => outcome === 'rolled back' && files.remove(upload));
   */
  afterEnd(hook: (outcome: TransactionOutcome) => unknown): void;
}

/** A knex instance has `client` and `transaction` too, but is a function. */
const isAdapter = (value: Adapter<unknown> | SyncAdapter<unknown>): boolean =>
  isObject(value) &&
  !isFunction(value) &&
  'client' in value &&
  isFunction(value.sync ? value.execute : value.transaction);

function checkFunction(subject: string, value: unknown): void {
  if (!isFunction(value))
    throw invalid(subject, `expected a function, got ${show(value)}. Write () => work().`);
}

/** Its caller expects an iterator, and would overlook a rejected promise. So it is refused with a throw. */
function isGeneratorCall({ owner, key, kind }: Subject, receiver: unknown): boolean {
  if (kind === 'get' || kind === 'set') return false;
  const holder = isObject(receiver) ? receiver : owner;
  const method = key === 'call' && isFunction(owner) ? owner : read(holder, key);
  return isFunction(method) && String(read(method, Symbol.toStringTag)).endsWith('GeneratorFunction');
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
  checkOptions('transactions()', options, { onError: [isFunction, 'a function'] });

  const flow = new Flow(options.onError);
  const runner = adapter.sync ? syncRunner(adapter, flow) : asyncRunner(adapter, flow);

  function start(settings: Settings, method: Function, receiver: unknown, args: unknown[]): unknown {
    const work: Work = (call) => {
      const result = flow.enter(call, method, receiver, args);
      if (isGenerator(result)) throw generator(settings.name);
      return result;
    };
    const caller = flow.currentCall();
    if (caller && settings.nested !== 'new') return runner[settings.nested](settings, caller, work);
    return runner.transaction(settings, caller, work);
  }

  function run(callback: () => unknown, given: TransactionalOptions = {}): unknown {
    checkFunction('run()', callback);
    const settings = settingsOf('run()', given, adapter);
    if (adapter.sync && isAsyncFunction(callback)) throw asyncInSync('run()');
    return start(settings, callback, undefined, []);
  }

  function transactional(given: TransactionalOptions = {}): unknown {
    const checked = settingsOf('transactional()', given, adapter);
    const factory = shared((next, subject) => {
      const settings = { ...checked, name: subject.name };
      return function transactionalCall(this: unknown, ...args: unknown[]): unknown {
        if (isGeneratorCall(subject, this)) throw generator(subject.name);
        if (adapter.sync && isAsyncCall(subject, this)) throw asyncInSync(subject.name);
        return start(settings, next, this, args);
      };
    });
    return named('transactional', factory);
  }

  return {
    transactional: markMaker(transactional),

    // Where it returns a promise, it rejects rather than throws.
    run: adapter.sync ? run : async (...args: Parameters<typeof run>) => run(...args),

    current() {
      const call = flow.currentCall();
      const client = call ? flow.use(call) : adapter.client;
      runner.checkQuery(call?.scope);
      return client;
    },

    inTransaction: () => flow.currentCall()?.scope.isOpen ?? false,

    afterCommit(hook: () => unknown) {
      checkFunction('afterCommit()', hook);
      const call = flow.currentCall();
      if (call) call.scope.addCommitHook(call, flow.bind(hook));
      else void flow.runHook('an afterCommit hook', hook);
    },

    afterEnd(hook: (outcome: TransactionOutcome) => unknown) {
      checkFunction('afterEnd()', hook);
      const call = flow.currentCall();
      if (call) call.scope.addEndHook(call, flow.bind(hook));
      else void flow.runHook('an afterEnd hook', () => hook('committed'));
    },
  };
}
