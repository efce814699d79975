import type { Adapter, Ambient } from '../adapter.js';
import { reportingOn } from '../ambient/report.js';
import { invalid } from '../errors.js';
import { adapterOf } from '../session/driver.js';
import type { Session } from '../session/session.js';
import { workAndEnd } from './connections.js';
import { checkDriver, has } from './shape.js';
import { watched } from './watched.js';

interface MysqlConnection {
  query(sql: string): Promise<unknown>;
  release(): void;
  destroy(): void;
}

export interface MysqlPool<Connection = MysqlConnection> {
  getConnection(): Promise<Connection>;
}

export const mysqlPoolSize = (pool: any): number | undefined => pool.pool?.config?.connectionLimit;

export const reportingOnMysql = (pool: object): Ambient =>
  reportingOn(pool, ['query', 'execute', 'getConnection']);

/** Lends a connection of the pool, and closes it afterwards unless it is clean. */
export async function withMysqlConnection(
  pool: MysqlPool,
  session: Session,
  use: (connection: MysqlConnection) => Promise<unknown>,
): Promise<void> {
  const connection = await pool.getConnection();
  await use(connection).finally(() => (session.isClean ? connection.release() : connection.destroy()));
}

/**
 * For a pool of `mysql2/promise`. Inside a transaction, `current()` is its connection.
 *
 * @example
 * const db = transactions(adapters.mysql2(mysql.createPool(url)));
 */
export function mysql2<Pool extends MysqlPool>(
  pool: Pool,
): Adapter<Pool, Awaited<ReturnType<Pool['getConnection']>>> {
  checkDriver(pool, 'mysql2', "what createPool() of 'mysql2/promise' returns", ['getConnection', 'query']);
  if (has(pool, 'promise') || pool.getConnection.length)
    throw invalid('adapters.mysql2()', 'this pool takes callbacks. Pass pool.promise().');
  return adapterOf<Pool, any>({
    database: 'mysql',
    client: pool,
    ambient: reportingOnMysql(pool),
    poolSize: mysqlPoolSize(pool),
    execute: (connection, sql) => connection.query(sql),
    transaction: (job) =>
      withMysqlConnection(pool, job.session, async (connection) => {
        if (job.isolation) await connection.query(`SET TRANSACTION ISOLATION LEVEL ${job.isolation}`);
        await connection.query('BEGIN');
        const tx = watched(connection, job.session);
        await workAndEnd(job, tx, (sql) => tx.query(sql));
      }),
  });
}
