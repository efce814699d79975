import { isThenable } from '../../util/index.js';
import type { SyncAdapter } from '../adapter.js';
import { invalid, swallowed } from '../errors.js';
import { isReadOnly } from '../failures.js';
import { IS_QUERY_ONLY } from '../session/sqlite.js';
import { checkDriver, has } from './shape.js';
import { onFailure, watchStatements } from './sqlite-rollback.js';

interface Sqlite {
  exec(sql: string): unknown;
  readonly inTransaction?: boolean;
  readonly isTransaction?: boolean;
}

const notSync = (): Error =>
  invalid(
    'adapters.sqlite()',
    'this driver is asynchronous, so statements would run outside their transaction. Pass a database of better-sqlite3 or node:sqlite, or use this driver through knex or Sequelize.',
  );

/** For `node:sqlite` before 22.16, which does not say. BEGIN fails only inside a transaction. */
function probe(db: Sqlite): boolean {
  try {
    db.exec('BEGIN');
  } catch {
    return true;
  }
  db.exec('ROLLBACK');
  return false;
}

/**
 * For a database of better-sqlite3 or `node:sqlite`. Methods must be sync, and stay so.
 *
 * @example
 * const db = transactions(adapters.sqlite(new DatabaseSync('app.db')));
 */
export function sqlite<Db extends Sqlite>(db: Db): SyncAdapter<Db> {
  checkDriver(db, 'sqlite', 'a database of better-sqlite3 or node:sqlite', ['exec', 'prepare']);
  if (has(db, 'each')) throw notSync(); // The sqlite3 package, and the sqlite package around it.

  const isOpen = (): boolean => db.inTransaction ?? db.isTransaction ?? probe(db);
  const isQueryOnly = (): boolean => Boolean((db as any).prepare(IS_QUERY_ONLY).get());

  /** If SQLite rolls back by itself, refuses writes from then on, until the returned function is called. */
  function guardWrites(name: string): () => void {
    let cause: unknown;
    let isAsking = false; // That can take a statement which fails.
    function listener(error: unknown): void {
      if (cause && isReadOnly(error)) throw swallowed(name, cause);
      if (cause || isAsking) return;
      isAsking = true;
      if (!isOpen() && !isQueryOnly()) cause = error;
      isAsking = false;
      if (cause) db.exec('PRAGMA query_only = ON');
    }
    watchStatements(db);
    onFailure.add(listener);
    return () => {
      onFailure.delete(listener);
      if (cause) db.exec('PRAGMA query_only = OFF');
    };
  }

  function beginWriting(execute: (sql: string) => unknown): void {
    try {
      execute('BEGIN IMMEDIATE'); // SQLite does not wait for the write lock once a transaction has read.
    } catch (error) {
      if (!isReadOnly(error)) throw error;
      execute('BEGIN');
    }
  }

  return {
    sync: true,
    client: db,
    supports: { isolation: 'always serializable', readOnly: true },
    isOpen,

    execute(_, sql) {
      const result = db.exec(sql);
      if (!isThenable(result)) return result;
      Promise.resolve(result)
        .then(() => db.exec('ROLLBACK'))
        .catch(() => {});
      throw notSync();
    },

    begin(client, { name, readOnly }) {
      const execute = (sql: string): unknown => this.execute(client, sql);
      if (!readOnly) {
        beginWriting(execute);
        return guardWrites(name);
      }
      const wasQueryOnly = isQueryOnly();
      execute('BEGIN');
      if (wasQueryOnly) return undefined;
      execute('PRAGMA query_only = ON');
      return () => void execute('PRAGMA query_only = OFF');
    },
  };
}
