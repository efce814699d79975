import type { Adapter } from '../adapter.js';
import { adapterOf } from '../session/driver.js';
import { checkDriver } from './shape.js';

interface Postgres<Tx> {
  // The last of its overloads, which is the one that inference reads.
  begin(options: string, work: (sql: Tx) => any): Promise<unknown>;
  unsafe(sql: string): PromiseLike<unknown>;
  readonly options: { readonly max: number };
}

/**
 * For postgres.js. Inside a transaction, `current()` is the transaction's `sql`.
 *
 * @example
 * const db = transactions(adapters.postgres(postgres(url)));
 */
export function postgres<Sql extends Postgres<any>>(
  sql: Sql,
): Adapter<Sql, Sql extends Postgres<infer Tx> ? Tx : never> {
  checkDriver(sql, 'postgres', 'what postgres() returns', ['begin', 'unsafe', 'end']);
  return adapterOf<Sql, any>({
    database: 'postgresql',
    client: sql,
    poolSize: sql.options.max,
    execute: (tx, text) => tx.unsafe(text),
    // It fails a transaction for any failed statement, unless that was in a savepoint of its own.
    savepoint: (tx, work) => tx.savepoint(work),
    transaction: ({ isolation, work }) =>
      sql.begin(isolation ? `isolation level ${isolation}` : '', (tx) => work(tx, (text) => tx.unsafe(text))),
  });
}
