import { setImmediate as nextLoop, setTimeout as sleep } from 'node:timers/promises';
import { read } from '../../util/index.js';
import type { Adapter } from '../adapter.js';
import { mismatch } from '../errors.js';
import { adapterOf, type Database, type Job } from '../session/driver.js';
import { closeConnection, guardPool, ignore, intercept, replace } from './connections.js';
import type { Session } from '../session/session.js';
import { checkDriver, databaseNamed, unknownDriver } from './shape.js';
import { watched } from './watched.js';

interface DataSource {
  readonly manager: { query(sql: string): Promise<unknown> };
  readonly options: { readonly type: string; readonly poolSize?: number | undefined; readonly extra?: any };
  readonly driver: any;
  createQueryRunner(): any;
}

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

/** On a server it watches the connection, where streams pass too, and where no subscriber hides an answer. */
function watchRunner(runner: any, connection: object, database: Database, session: Session): () => void {
  if (database !== 'postgresql' && database !== 'mysql')
    return intercept(runner, 'query', session, (sql) => sql);
  if (runner.databaseConnection !== connection)
    throw unknownDriver('typeorm', "its query runner's connection is not found");
  runner.databaseConnection = watched(connection, session, database === 'mysql');
  return () => void (runner.databaseConnection = connection);
}

const BEFORE_COMMIT = 'BeforeTransactionCommit';

/** The subscribers to that event have run already, so that the check for an aborted transaction came after them. */
async function commit(runner: any): Promise<void> {
  const restore = replace(
    runner.broadcaster,
    'broadcast',
    (broadcast) =>
      (event, ...args) =>
        event === BEFORE_COMMIT ? restore() : broadcast(event, ...args),
  );
  runner.transactionDepth = 1; // With a nested one left open, it would only release that one's savepoint.
  await runner.commitTransaction().finally(restore);
}

async function transact(
  dataSource: DataSource,
  database: Database,
  { session, isolation, work, hold }: Job<unknown>,
): Promise<void> {
  guardPool(dataSource.driver.master);
  const runner = dataSource.createQueryRunner();
  const { manager } = runner;
  if (runner.isTransactionActive) await waitUntilFree(runner);
  let restore = ignore;
  let connection: any;
  try {
    connection = await runner.connect();
    await runner.startTransaction(isolation?.toUpperCase());
    restore = watchRunner(runner, connection, database, session);
    await work(manager, (sql) => runner.query(sql));
    await commit(runner);
  } catch (error) {
    if (connection && session.outcome !== 'unknown') await runner.rollbackTransaction().catch(ignore);
    if (database === 'sqlite') {
      if (!session.isClean) await hold(() => runner.query('ROLLBACK'));
      Object.assign(runner, { isTransactionActive: false, transactionDepth: 0 });
      await nextLoop(); // A `save()` that is halfway must meet the closed session, and not the free runner.
    }
    throw error;
  } finally {
    restore();
    // A subscriber may have left a transaction of its own open.
    if (connection && database !== 'sqlite' && (!session.isClean || runner.isTransactionActive))
      closeConnection(connection);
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
  const database = databaseNamed('typeorm', type);
  return adapterOf<Source['manager'], any>({
    database,
    client: dataSource.manager,
    poolSize: extra?.max ?? extra?.connectionLimit ?? poolSize,
    defaultIsolation: read(dataSource.options, 'isolationLevel') as string | undefined,
    bareClient: database === 'sqlite' ? dataSource : undefined,
    execute: (manager, sql) => manager.query(sql),
    beforeCommit: ({ queryRunner }) => queryRunner.broadcaster.broadcast(BEFORE_COMMIT),
    transaction: (job) => transact(dataSource, database, job),
  });
}
