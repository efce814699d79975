import { isReadOnly } from '../failures.js';
import { MARK, type Dialect, type Query, type Send } from './dialect.js';

/** Gives a row if the connection refuses writes already. */
export const IS_QUERY_ONLY = 'SELECT 1 FROM pragma_query_only WHERE query_only';

/** SQLite under an asynchronous driver. After some errors it rolls back, and then commits each statement alone. */
export class Sqlite implements Dialect {
  readonly #query: Query;
  #queue: Promise<unknown> = Promise.resolve();
  #mustRestore = false;

  constructor(query: Query) {
    this.#query = query;
  }

  async prepare(readOnly: boolean): Promise<void> {
    if (!readOnly) await this.#takeWriteLock();
    else if (!((await this.#query(IS_QUERY_ONLY)) as unknown[]).length) {
      this.#mustRestore = true;
      await this.#query('PRAGMA query_only = ON');
    }
    await this.#query(MARK);
  }

  /** Drivers begin without the lock, and SQLite does not wait for it once a transaction has read. */
  async #takeWriteLock(): Promise<void> {
    await this.#query('END');
    try {
      await this.#query('BEGIN IMMEDIATE');
    } catch (error) {
      await this.#reopen();
      if (!isReadOnly(error)) throw error;
    }
  }

  /** If the transaction is gone, opens one without the mark, which catches what follows and is rolled back. */
  async #reopen(): Promise<void> {
    try {
      await this.#query('BEGIN');
    } catch {
      // It is still open.
    }
  }

  /** One statement at a time, so that none slips in between a rollback and `#reopen`. */
  watch(_sql: string, send: Send): Promise<unknown> {
    const answer = this.#queue.then(send).catch(async (error: unknown) => {
      await this.#reopen();
      throw error;
    });
    this.#queue = answer.catch(() => {});
    return answer;
  }

  async check(): Promise<void> {
    await this.watch(MARK, () => this.#query(`RELEASE ${MARK}`));
  }

  async restore(): Promise<void> {
    if (this.#mustRestore) await this.#query('PRAGMA query_only = OFF');
    this.#mustRestore = false;
  }
}
