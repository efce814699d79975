import type { Adapter } from '../adapter.js';
import { adapterOf, type Driver, type Job } from '../session/driver.js';
import { guardClient, watched } from './connections.js';
import { mysqlPoolSize, withMysqlConnection } from './mysql2.js';
import { withPgClient } from './pg.js';
import { checkDriver, has } from './shape.js';

interface Drizzle {
  transaction(work: (tx: any) => Promise<unknown>, config?: any): Promise<unknown>;
  execute(sql: string): PromiseLike<unknown>;
}

const execute = (tx: Drizzle, sql: string): PromiseLike<unknown> => tx.execute(sql);

function begin(db: Pick<Drizzle, 'transaction'>, { isolation, work }: Job<unknown>): Promise<unknown> {
  const config = isolation && { isolationLevel: isolation };
  return db.transaction((tx) => work(tx, (sql) => execute(tx, sql)), config);
}

/** drizzle leaks a pool's connection if BEGIN fails, and reuses it if ROLLBACK does. So it is lent just the one. */
const beginOn = (connection: object, session: object, job: Job<unknown>): Promise<unknown> =>
  begin(Object.create(session, { client: { value: watched(connection, job.session) } }), job);

/** How to run a transaction on the driver beneath drizzle. */
function driverOf(db: Drizzle, session: any): Omit<Driver<unknown, any>, 'client' | 'database'> {
  const { client } = session;
  const asItIs = (job: Job<unknown>): Promise<unknown> => begin(db, job);
  if (has(client, 'unsafe', 'begin')) {
    // postgres.js
    return {
      transaction: asItIs,
      poolSize: client.options?.max,
      savepoint: (tx, work) => tx.transaction(work),
    };
  }
  if (has(client, 'execProtocol')) return { transaction: asItIs, poolSize: 1 }; // PGlite
  if (!has(client, 'query', 'on')) return { transaction: asItIs };
  if (has(client, 'getConnection')) {
    return {
      poolSize: mysqlPoolSize(client),
      transaction: (job) => withMysqlConnection(client, job.session, (lent) => beginOn(lent, session, job)),
    };
  }
  if ('totalCount' in client) {
    return {
      poolSize: client.options?.max,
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
  // Inside a transaction of the user's, as in a test, drizzle sets a savepoint.
  if (has(db, 'rollback') || !session) {
    return { client: db, bareClient: session && db, execute, transaction: (work) => db.transaction(work) };
  }
  // Of its drivers for MySQL, only mysql2 has statements that can be watched.
  const mysql = has(session.client, 'query', 'on') ? 'mysql' : 'other';
  const database = dialect.escapeName('t') === '"t"' ? 'postgresql' : mysql;
  return adapterOf<Db, any>({ ...driverOf(db, session), database, client: db, execute });
}
