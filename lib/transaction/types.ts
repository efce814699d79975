import type { Helper } from '../index.js';
import type { Adapter, TransactionOutcome } from './adapter.js';
import type { TransactionalOptions } from './options.js';

/** The options of `transactions()`. */
export interface TransactionsOptions {
  /**
   * Is called when a hook fails, the driver does after it has committed, or a query goes past the open transaction.
   * The default logs the error.
   */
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
  transactional<Value = any>(
    options?: TransactionalOptions<Value>,
  ): Sync extends true ? Helper<any, Value, any, {}, false> : Helper<any, Value, any, { waits?: true }>;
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
    options?: TransactionalOptions<Awaited<Result>>,
  ): Sync extends true ? Result : Promise<Awaited<Result>>;
  /**
   * Stands for `current()` at each use, so it can be kept in a field or injected.
   *
   * @example
   * await db.client.query('UPDATE accounts SET cents = 0');
   */
  readonly client: Client;
  /** The open transaction; outside one, the pool or database itself. */
  current(): Client;
  /** Whether this async flow is in an open transaction. */
  inTransaction(): boolean;
  /**
   * Runs `callback` outside this database's transaction, on another connection, and gives its result.
   *
   * @example
   * await db.outside(() => db.client.query('INSERT INTO attempts VALUES ($1)', [email]));
   */
  outside<Result>(callback: () => Result): Result;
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

/** The transactions of a database that does not exist yet when the classes are defined. */
export interface ConnectableTransactions<Client> extends Transactions<Client> {
  /**
   * Gives it its adapter. Disposing of the result disconnects it, and lets open transactions end as they would.
   *
   * @example
   * const connection = db.connect(adapters.typeorm(dataSource, { ambient: true }));
   * connection[Symbol.dispose]();
   */
  connect<Outside extends Client, Tx extends Client>(
    adapter: Adapter<Outside, Tx>,
  ): { [Symbol.dispose](): void };
}
