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
  transaction(work: (tx: Tx) => Promise<unknown>): PromiseLike<unknown>;
  /** Runs one SQL statement. Without it there are no savepoints, and no check for a transaction that has aborted. */
  execute?(tx: Tx, sql: string): PromiseLike<unknown>;
  /** Whether `transaction` itself notices a commit that turned into a rollback, which saves that check. */
  readonly checksCommit?: boolean;
}

/** The same for a synchronous driver, with its one connection. */
export interface SyncAdapter<Client> {
  readonly sync: true;
  readonly client: Client;
  /** Runs one SQL statement. */
  execute(client: Client, sql: string): unknown;
  /** False if the database has rolled back by itself. */
  isOpen?(client: Client): boolean;
}
