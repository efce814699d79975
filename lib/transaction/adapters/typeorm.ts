import { setImmediate as nextLoop, setTimeout as sleep } from 'node:timers/promises';
import { read } from '../../util/index.js';
import type { Adapter } from '../adapter.js';
import { pastAmbient } from '../ambient/past.js';
import { mismatch } from '../errors.js';
import { adapterOf, type Database, type Job } from '../session/driver.js';
import { closeConnection, guardPool, intercept } from './connections.js';
import { checkDriver } from './shape.js';

interface DataSource {
  readonly manager: { query(sql: string): Promise<unknown> };
  readonly options: { readonly type: string; readonly poolSize?: number | undefined; readonly extra?: any };
  readonly driver: any;
  createQueryRunner(): any;
}

const DATABASES: Record<string, Database> = {
  postgres: 'postgresql',
  mysql: 'mysql',
  mariadb: 'mysql',
  'better-sqlite3': 'sqlite',
  sqlite: 'sqlite',
  sqljs: 'sqlite',
};

const PATIENCE_MS = 5000;

/** On SQLite all share one runner, on which `save()` opens short transactions of its own. */
async function waitUntilFree(runner: any): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; runner.isTransactionActive; await sleep(5)) {
    if (Date.now() < deadline) continue;
    throw mismatch(
      'adapters.typeorm()',
      'a transaction that TypeORM opened holds the one connection. Open that one with run() too.',
    );
  }
}

async function transact(
  dataSource: DataSource,
  database: Database,
  { session, isolation, work, hold }: Job<unknown>,
): Promise<void> {
  guardPool(dataSource.driver.master);
  const runner = pastAmbient(() => dataSource.createQueryRunner());
  const { manager } = runner;
  if (runner.isTransactionActive) await waitUntilFree(runner);
  const restore = intercept(runner, 'query', session, (sql) => sql);
  let connection: unknown;
  try {
    connection = await runner.connect();
    await runner.startTransaction(isolation?.toUpperCase());
    await work(manager, (sql) => runner.query(sql));
    await runner.commitTransaction();
  } catch (error) {
    if (connection && session.outcome !== 'unknown') await runner.rollbackTransaction().catch(() => {});
    if (database === 'sqlite') {
      if (!session.isClean) await hold(() => runner.query('ROLLBACK'));
      Object.assign(runner, { isTransactionActive: false, transactionDepth: 0 });
      await nextLoop(); // A `save()` that is halfway must meet the closed session, and not the free runner.
    } else if (connection && !session.isClean) closeConnection(connection);
    throw error;
  } finally {
    restore();
    await runner.release();
  }
}

/**
 * For a `DataSource` of TypeORM. `current()` is an `EntityManager`.
 *
 * @example
 * const db = transactions(adapters.typeorm(dataSource));
 * // In the method: await db.current().save(account);
 */
export function typeorm<Source extends DataSource>(dataSource: Source): Adapter<Source['manager']> {
  checkDriver(dataSource, 'typeorm', 'a DataSource', ['createQueryRunner', 'initialize']);
  const { type, poolSize, extra } = dataSource.options;
  const database = DATABASES[type] ?? 'other';
  return adapterOf<Source['manager'], any>({
    database,
    client: dataSource.manager,
    poolSize: extra?.max ?? extra?.connectionLimit ?? poolSize,
    defaultIsolation: read(dataSource.options, 'isolationLevel') as string | undefined,
    bareClient: database === 'sqlite' ? dataSource : undefined,
    execute: (manager, sql) => manager.query(sql),
    transaction: (job) => transact(dataSource, database, job),
  });
}
