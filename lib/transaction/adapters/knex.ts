import { isString, type Fn } from '../../util/index.js';
import type { Adapter } from '../adapter.js';
import { reportingOn } from '../ambient/report.js';
import { adapterOf, type Database, type Job } from '../session/driver.js';
import type { Session } from '../session/session.js';
import { closeConnection, guardPool, intercept, replace } from './connections.js';
import { checkDriver, databaseNamed, has, unknownDriver } from './shape.js';
import { watched } from './watched.js';

interface Knex {
  transaction(work: (tx: any) => Promise<unknown>, config?: any): PromiseLike<unknown>;
  raw(sql: string): PromiseLike<unknown>;
  readonly client?: any;
  readonly isTransaction?: boolean | undefined;
}

/** knex makes a client for each transaction, and another for each that is nested in it. */
function watchClient(client: any, database: Database, session: Session): void {
  intercept(client, 'query', session, (_connection, query) => (isString(query) ? query : query.sql));
  if (database === 'postgresql' || database === 'mysql') {
    replace(
      client,
      '_stream',
      (stream) =>
        (connection, ...rest) =>
          stream(watched(connection, session, database === 'mysql'), ...rest),
    );
  }
  replace(
    client,
    'transaction',
    (transaction) =>
      (container: Fn, ...rest) =>
        transaction((trx: any) => (watchClient(trx.client, database, session), container(trx)), ...rest),
  );
}

async function onOwnConnection(
  db: Knex,
  database: Database,
  { session, isolation, work, hold }: Job<unknown>,
): Promise<void> {
  const { client } = db;
  guardPool(client.config.connectionPool);
  const connection = await client.acquireConnection();
  // Not through the transaction, which refuses everything once it has sent its COMMIT.
  const query = async (sql: string): Promise<unknown> =>
    ((await session.watch(sql, () => client.query(connection, sql))) as { response?: unknown }).response;

  function begun(trx: any): Promise<void> | undefined {
    if (trx.isCompleted()) return undefined; // BEGIN has failed, and knex is rejecting with the reason.
    watchClient(trx.client, database, session);
    return work(trx, query);
  }

  try {
    await db.transaction(begun as Fn, { connection, isolationLevel: isolation });
  } finally {
    // Closing SQLite would lose a database in memory.
    if (!session.isClean && database === 'sqlite') await hold(() => query('ROLLBACK'));
    else if (!session.isClean) {
      connection['__knex__disposed'] ??= 'Its transaction is not known to have ended.';
      closeConnection(connection);
    }
    delete connection['__knexTxId'];
    await client.releaseConnection(connection);
  }
}

/**
 * For a knex instance. Inside a transaction, `current()` is its `trx`.
 *
 * @example
 * const db = transactions(adapters.knex(knex({ client: 'pg', connection: url })));
 */
export function knex<Db extends Knex>(db: Db): Adapter<Db> {
  checkDriver(db, 'knex', 'what knex() returns', ['transaction', 'raw']);
  const execute = (trx: Knex, sql: string): PromiseLike<unknown> => trx.raw(sql);
  // Inside a transaction of the user's, as in a test, knex sets a savepoint.
  if (db.isTransaction)
    return { client: db, bareClient: db, execute, transaction: (work) => db.transaction(work) };
  if (!has(db.client, 'acquireConnection', 'releaseConnection', 'query'))
    throw unknownDriver('knex', 'its `client` is not found');
  const database = databaseNamed('knex', db.client.dialect);
  const { pool, config } = db.client;
  const external = config.connectionPool;
  return adapterOf<Db, any>({
    database,
    client: db,
    ambient: reportingOn(db.client, ['acquireConnection']),
    poolSize: pool?.max ?? external?.options?.max ?? external?.config?.connectionLimit,
    execute,
    transaction: (job) => onOwnConnection(db, database, job),
  });
}
