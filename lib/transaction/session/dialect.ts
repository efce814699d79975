/** Sends one statement over the transaction's connection. On SQLite, it gives the rows. */
export type Query = (sql: string) => PromiseLike<unknown>;

/** Sends a statement that is ready to go, and gives the driver's own answer. */
export type Send = () => PromiseLike<unknown>;

/** What one database needs so that a transaction, once its driver has begun it, ends as it is reported to. */
export interface Dialect {
  /** Runs after the driver's BEGIN, before the method. */
  prepare?(readOnly: boolean, isolation: string | undefined): Promise<void>;
  /** Goes around each statement of the method. */
  watch?(sql: string, send: Send): Promise<unknown>;
  /** Runs when the method has returned. Throws if the database has given the transaction up. */
  check(): Promise<void>;
  /** Runs when the method has failed, before ROLLBACK. */
  abandon?(): Promise<void>;
  /** Undoes the settings of `prepare`, after COMMIT or ROLLBACK. */
  restore?(): Promise<void>;
  /** Whether the database has committed some of the work by itself. */
  readonly hasCommittedPart?: boolean;
}

/** A savepoint that is set at the start. If it is gone at the end, so is the transaction that it was set in. */
export const MARK = 'SAVEPOINT transaction_start';
