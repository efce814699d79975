import type { Adapter } from '../adapter.js';
import { reportingOn } from '../ambient/report.js';
import { adapterOf, type Database, type Job } from '../session/driver.js';
import { intercept, replace } from './connections.js';
import { watchIterator } from './readers.js';
import { checkDriver, has, unknownDriver } from './shape.js';

interface Kysely {
  transaction(): { execute(work: (tx: any) => Promise<unknown>): Promise<unknown> };
  executeQuery(query: any): Promise<unknown>;
}

/** The shape of `CompiledQuery.raw(sql)`. */
const compiled = (sql: string): object => ({
  sql,
  parameters: [],
  query: { kind: 'RawNode', sqlFragments: [sql], parameters: [] },
  queryId: { queryId: sql },
});

/** kysely keeps its dialect private, but the SQL that it writes shows it. */
function databaseOf(db: any): Database {
  const { sql } = db.withoutPlugins().selectFrom('t').selectAll().where('c', '=', 1).compile();
  if (sql.endsWith('"c" = $1')) return 'postgresql';
  if (sql.endsWith('`c` = ?')) return 'mysql';
  if (sql.endsWith('"c" = ?')) return 'sqlite';
  if (/ = [@:]\w+$/.test(sql)) return 'other'; // SQL Server and Oracle
  throw unknownDriver('kysely', 'its dialect is not known');
}

/** `held` is bound to one connection, which kysely cannot be told to close. */
async function onHeldConnection(held: any, { session, isolation, work, hold }: Job<unknown>): Promise<void> {
  const connection = await held.getExecutor().provideConnection(async (each: unknown) => each);
  const query = async (sql: string): Promise<unknown> => (await connection.executeQuery(compiled(sql))).rows;
  let beganBySql = false;
  const restore = intercept(connection, 'executeQuery', session, ({ sql }) => {
    beganBySql ||= /^(begin|start transaction)/i.test(sql);
    return sql;
  });
  try {
    const builder = isolation ? held.transaction().setIsolationLevel(isolation) : held.transaction();
    await builder.execute((trx: any) => {
      replace(
        trx.getExecutor(),
        'stream',
        (stream) =>
          (...args) =>
            watchIterator(stream(...args), session),
      );
      return work(trx, query, beganBySql);
    });
  } finally {
    if (!session.isClean && beganBySql) await hold(() => query('ROLLBACK'));
    restore();
  }
}

/**
 * For a `Kysely` instance. Inside a transaction, `current()` is its `Transaction`.
 *
 * @example
 * const db = transactions(adapters.kysely(new Kysely<Tables>({ dialect })));
 */
export function kysely<Db extends Kysely>(db: Db): Adapter<Db> {
  checkDriver(db, 'kysely', 'a Kysely instance', ['transaction', 'executeQuery']);
  const execute = (trx: Kysely, sql: string): Promise<unknown> => trx.executeQuery(compiled(sql));
  if (!has(db, 'connection', 'getExecutor')) throw unknownDriver('kysely', 'its executor is not found');
  return adapterOf<Db, any>({
    database: databaseOf(db),
    client: db,
    ambient: reportingOn((db as any).getExecutor(), ['provideConnection']),
    execute,
    transaction: (job) => (db as any).connection().execute((held: unknown) => onHeldConnection(held, job)),
  });
}
