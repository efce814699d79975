import { markMaker } from '../chain/index.js';
import { A_FUNCTION, checkOptions } from '../errors/index.js';
import { shared, type Subject } from '../index.js';
import { isAsyncCall } from '../target/index.js';
import { isAsyncFunction, isFunction, isObject, named, read, show, symbolNamed } from '../util/index.js';
import type { Adapter, SyncAdapter, TransactionOutcome } from './adapter.js';
import { clientAt } from './client.js';
import { checkAdapter, Database } from './database.js';
import { asyncInSync, generator, invalid } from './errors.js';
import { Flow } from './flow.js';
import { fitted, settingsOf, type TransactionalOptions } from './options.js';
import type { ConnectableTransactions, Transactions, TransactionsOptions } from './types.js';

function checkFunction(subject: string, value: unknown): void {
  if (!isFunction(value))
    throw invalid(subject, `expected a function, got ${show(value)}. Write () => work().`);
}

const hasOneConnection = (adapter: Adapter<unknown> | SyncAdapter<unknown>): boolean =>
  adapter.sync || adapter.poolSize === 1 || adapter.bareClient !== undefined;

/** Its caller expects an iterator, and would overlook a rejected promise. So it is refused with a throw. */
function isGeneratorCall({ owner, key, kind }: Subject, receiver: unknown): boolean {
  if (kind === 'get' || kind === 'set') return false;
  const holder = isObject(receiver) ? receiver : owner;
  const method = key === 'call' && isFunction(owner) ? owner : read(holder, key);
  return isFunction(method) && String(read(method, Symbol.toStringTag)).endsWith('GeneratorFunction');
}

/**
 * For a database that does not exist yet when the classes are defined. It gets its adapter from `connect()`.
 *
 * @example
 * export const db = transactions<EntityManager>();
 * // At start-up: db.connect(adapters.typeorm(dataSource, { ambient: true }));
 */
export function transactions<Client>(
  ...args: [] | [adapter: undefined, options: TransactionsOptions]
): ConnectableTransactions<Client>;
/**
 * Makes methods transactional on one database. The open transaction follows the call through every `await`.
 *
 * @example
 * const db = transactions(adapters.pg(pool));
 * decorator([Bank, 'transfer']).set(db.transactional()).install();
 * // In the method: await db.client.query('...');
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
  ...given: [adapter?: Adapter<unknown> | SyncAdapter<unknown>, options?: TransactionsOptions]
): unknown {
  const [adapter, options = {}] = given;
  // A bare `undefined` is more likely an adapter that was not ready, as in a circular import.
  const connectsLater = !given.length || (adapter === undefined && given[1] !== undefined);
  const orLater = ' To connect later, write transactions() or transactions(undefined, { onError }).';
  if (!connectsLater) checkAdapter('transactions()', adapter!, orLater);
  checkOptions('transactions()', options, { onError: A_FUNCTION });

  const flow = new Flow(options.onError);
  const database = new Database(flow);
  if (adapter) database.connect(adapter);
  const sync = adapter?.sync;

  function run(callback: () => unknown, callOptions: TransactionalOptions = {}): unknown {
    checkFunction('run()', callback);
    const settings = settingsOf('run()', callOptions);
    if (sync && isAsyncFunction(callback)) throw asyncInSync('run()');
    return database.call(settings, callback);
  }

  function transactional(callOptions: TransactionalOptions = {}): unknown {
    const checked = settingsOf('transactional()', callOptions);
    if (adapter) fitted(checked, adapter);
    const factory = shared((next, subject) => {
      const settings = { ...checked, name: subject.name };
      return function transactionalCall(this: unknown, ...args: unknown[]): unknown {
        if (isGeneratorCall(subject, this)) throw generator(subject.name);
        if (sync && isAsyncCall(subject, this)) throw asyncInSync(subject.name);
        return database.call(settings, () => Reflect.apply(next, this, args));
      };
    });
    return named('transactional', factory);
  }

  return {
    transactional: markMaker(transactional),

    // Where it returns a promise, it rejects rather than throws.
    run: sync ? run : async (...args: Parameters<typeof run>) => run(...args),

    connect(later: Adapter<unknown> | SyncAdapter<unknown>) {
      checkAdapter('connect()', later);
      if (later.sync)
        throw invalid(
          'connect()',
          'its methods are async, and this adapter is sync. Pass it to transactions().',
        );
      return { [symbolNamed('dispose')]: database.connect(later) };
    },

    client: clientAt(database),

    current: () => database.use('current()'),

    inTransaction: () => flow.currentCall()?.scope.isOpen ?? false,

    outside(callback: () => unknown) {
      checkFunction('outside()', callback);
      if (flow.currentCall()?.scope.root.isOpen && hasOneConnection(database.adapter!)) {
        const problem = "the database has one connection, and the caller's transaction holds it.";
        throw invalid('outside()', `${problem} Do this work in afterEnd(), or use a pool.`);
      }
      return flow.outside(callback);
    },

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
