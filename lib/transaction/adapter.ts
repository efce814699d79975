/** The isolation levels, weakest first. */
export const ISOLATIONS = ['read uncommitted', 'read committed', 'repeatable read', 'serializable'] as const;

/** An isolation level, such as `'serializable'`. */
export type Isolation = (typeof ISOLATIONS)[number];

/** What became of a transaction's work. It is `'unknown'` if some or all of it may have been committed. */
export type TransactionOutcome = 'committed' | 'rolled back' | 'unknown';

/** What an adapter of this package saw on the connection, which is more than a rejection can say. */
export interface Report {
  /** Unset where the adapter cannot tell. */
  readonly outcome: TransactionOutcome | undefined;
  /** Whether some work was committed before the end, as MySQL does at a schema change. */
  readonly hasCommittedPart: boolean;
  /** Set if the connection is held past the end of the call, until the server answers. */
  readonly held: Promise<unknown> | undefined;
  /** Gives a function that stops the cursors and streams opened from now on, which would hold up a savepoint's end. */
  readonly readers: { mark(): (hasFailed: boolean) => void };
}

/** How one transaction is to begin. Only an adapter that has `supports` gets this. */
export interface BeginOptions {
  /** The method, as messages name it. */
  readonly name: string;
  readonly isolation: Isolation | undefined;
  readonly readOnly: boolean;
  /** @internal */
  report?: Report;
}

/** The options that an adapter honours. The others are refused. */
export interface Supports {
  /** With `'always serializable'`, every level is met as it is, and no call mismatches. */
  readonly isolation?: boolean | 'always serializable';
  readonly readOnly?: boolean;
}

/** How the queries of an ORM or a pool find the open transaction, or are reported when they do not. */
export interface Ambient {
  readonly orm: object;
  readonly joins: boolean;
  /** Keeps the ORM hooked, until the returned function is called. */
  hold(): () => void;
}

/**
 * How to open a transaction on one database.
 *
 * @example
 * const adapter: Adapter<PGlite, Transaction> = {
 *   client: pglite,
 *   transaction: (work) => pglite.transaction(work),
 *   execute: (tx, sql) => tx.exec(sql),
 * };
 */
export interface Adapter<Client, Tx = Client> {
  readonly sync?: false;
  /** What `current()` gives outside a transaction. */
  readonly client: Client;
  /** Begins and runs `work`. Commits if that resolves and rolls back if it rejects; rejects unless it committed. */
  transaction(work: (tx: Tx) => Promise<unknown>, options?: BeginOptions): PromiseLike<unknown>;
  /** Runs one SQL statement. Without it there are no savepoints, and no check for a transaction that has aborted. */
  execute?(tx: Tx, sql: string): PromiseLike<unknown>;
  /** Like `transaction`, for a driver that must set its savepoints itself. */
  savepoint?(tx: Tx, work: (tx: Tx) => Promise<unknown>): PromiseLike<unknown>;
  /** Whether `transaction` itself notices a commit that turned into a rollback, which saves that check. */
  readonly checksCommit?: boolean;
  readonly supports?: Supports;
  /** How many transactions can be open at once, if that is known. With 1, a nested `'new'` is refused. */
  readonly poolSize?: number | undefined;
  /** The one connection, if there is no pool and every query goes over it. Transactions then take turns. */
  readonly bareClient?: object | undefined;
  /** @internal */
  readonly ambient?: Ambient | undefined;
}

/**
 * The same for a synchronous driver, with its one connection.
 *
 * @example
 * const adapter: SyncAdapter<Database> = { sync: true, client: db, execute: (client, sql) => client.exec(sql) };
 */
export interface SyncAdapter<Client> {
  readonly sync: true;
  readonly client: Client;
  /** Runs one SQL statement. */
  execute(client: Client, sql: string): unknown;
  /** False if the database has rolled back by itself. */
  isOpen?(client: Client): boolean;
  /** Begins, in place of a plain `BEGIN`. A function that it returns is called after the end, to undo settings. */
  begin?(client: Client, options: BeginOptions): (() => void) | void;
  readonly supports?: Supports;
}
