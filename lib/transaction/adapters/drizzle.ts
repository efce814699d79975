import type { Fn } from '../../util/index.js';
import type { Adapter } from '../adapter.js';
import { adapterOf, type Database, type Driver, type Job } from '../session/driver.js';
import { guardClient } from './connections.js';
import { mysqlPoolSize, reportingOnMysql, withMysqlConnection } from './mysql2.js';
import { reportingOnPg, withPgClient } from './pg.js';
import { PostgresTransaction } from './postgres.js';
import { checkDriver, has, unknownDriver } from './shape.js';
import { watched } from './watched.js';

interface Drizzle {
  transaction(work: (tx: any) => Promise<unknown>, config?: any): Promise<unknown>;
  execute(sql: string): PromiseLike<unknown>;
}

const execute = (tx: Drizzle, sql: string): PromiseLike<unknown> => tx.execute(sql);

function begin(db: Pick<Drizzle, 'transaction'>, { isolation, work }: Job<unknown>): Promise<unknown> {
  const config = isolation && { isolationLevel: isolation };
  return db.transaction((tx) => work(tx, (sql) => execute(tx, sql)), config);
}

const beginWith = (client: object, session: object, job: Job<unknown>): Promise<unknown> =>
  begin(Object.create(session, { client: { value: client } }), job);

/** drizzle leaks a pool's connection if BEGIN fails, and reuses it if ROLLBACK does. So it is lent just the one. */
const beginOn = (connection: object, session: object, job: Job<unknown>): Promise<unknown> =>
  beginWith(watched(connection, job.session), session, job);

function beginOnPostgresJs(sql: any, session: object, job: Job<unknown>): Promise<unknown> {
  const transaction = new PostgresTransaction(job.session);
  return beginWith({ begin: (work: Fn) => transaction.run((own) => sql.begin(own), work) }, session, job);
}

const isPgOrMysql2 = (client: unknown): boolean =>
  has(client, 'query', 'on') || has(client, 'query', 'getConnection');

/** PostgreSQL is checked by one statement, whatever the driver. MySQL needs a driver that can be watched. */
function databaseOf(session: any, dialect: any): Database {
  if (dialect.escapeName('t') === '"t"') return 'postgresql';
  if (isPgOrMysql2(session.client)) return 'mysql';
  if (/^(Planetscale|TiDB)/.test(session.constructor[Symbol.for('drizzle:entityKind')])) return 'other';
  throw unknownDriver('drizzle', 'its driver for MySQL is not known');
}

/** How to run a transaction on the driver beneath drizzle. */
function driverOf(db: Drizzle, session: any): Omit<Driver<unknown, any>, 'client' | 'database'> {
  const { client } = session;
  const asItIs = (job: Job<unknown>): Promise<unknown> => begin(db, job);
  if (has(client, 'unsafe', 'begin')) {
    return {
      transaction: (job) => beginOnPostgresJs(client, session, job),
      poolSize: client.options?.max,
      savepoint: (tx, work) => tx.transaction(work),
    };
  }
  if (has(client, 'execProtocol')) return { transaction: asItIs, poolSize: 1 }; // PGlite
  if (!isPgOrMysql2(client)) return { transaction: asItIs };
  if (has(client, 'getConnection')) {
    return {
      poolSize: mysqlPoolSize(client),
      ambient: reportingOnMysql(client),
      transaction: (job) => withMysqlConnection(client, job.session, (lent) => beginOn(lent, session, job)),
    };
  }
  if ('totalCount' in client) {
    return {
      poolSize: client.options?.max,
      ambient: reportingOnPg(client),
      transaction: (job) => withPgClient(client, job.session, (lent) => beginOn(lent, session, job)),
    };
  }
  return {
    bareClient: client.connection?.config ? client.connection : client, // mysql2 wraps its connection anew for each.
    async transaction(job) {
      guardClient(client);
      await beginOn(client, session, job).finally(async () => {
        if (!job.session.isClean) await job.hold(() => watched(client, job.session).query('ROLLBACK'));
      });
    },
  };
}

/**
 * For a drizzle database on PostgreSQL or MySQL. Inside a transaction, `current()` is its `tx`.
 *
 * @example
 * const db = transactions(adapters.drizzle(drizzle(pool, { schema })));
 */
export function drizzle<Db extends Drizzle>(
  db: Db,
): Adapter<Db, Parameters<Parameters<Db['transaction']>[0]>[0]> {
  checkDriver(db, 'drizzle', 'what drizzle() returns for PostgreSQL or MySQL', ['transaction', 'execute']);
  const { session, dialect } = db as { session?: any; dialect?: any };
  if (!session || !has(dialect, 'escapeName')) throw unknownDriver('drizzle', 'its `session` is not found');
  // These came with version 0.34, before which `execute` takes no text.
  if (!has(db, '$count') && !has(session, 'count')) throw unknownDriver('drizzle', 'it is older than 0.34');
  // Inside a transaction of the user's, as in a test, drizzle sets a savepoint.
  if (has(db, 'rollback'))
    return { client: db, bareClient: db, execute, transaction: (work) => db.transaction(work) };
  const database = databaseOf(session, dialect);
  return adapterOf<Db, any>({ ...driverOf(db, session), database, client: db, execute });
}
