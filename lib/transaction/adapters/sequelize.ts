import { processWide } from '../../seams/index.js';
import type { Adapter } from '../adapter.js';
import { isConflict } from '../failures.js';
import { adapterOf, type Database, type Job } from '../session/driver.js';
import type { Session } from '../session/session.js';
import { guardClient, ignore, replace } from './connections.js';
import { checkDriver, databaseNamed, has, unknownDriver } from './shape.js';

interface Sequelize<Transaction> {
  // The last of its overloads, which is the one that inference reads.
  transaction(options?: any): Promise<Transaction>;
  query(sql: string, options?: any): Promise<unknown>;
  getDialect(): string;
}

/** For each Sequelize instance, the sessions of its open transactions. */
const sessionsOf = processWide('sequelize sessions', new WeakMap<object, WeakMap<object, Session>>());

/** Sequelize listens to a new pg client only after an `await`, and one that dies in between ends the process. */
function guardNewClients(manager: any): void {
  const { lib } = manager;
  function Client(config: unknown): unknown {
    const client = new lib.Client(config);
    guardClient(client);
    return client;
  }
  manager.lib = Object.create(lib, { Client: { value: Client } });
}

function watchQueries(instance: any, database: Database): WeakMap<object, Session> {
  const known = sessionsOf.get(instance);
  if (known) return known;
  const sessions = new WeakMap<object, Session>();
  sessionsOf.set(instance, sessions);
  // Its own `retry` repeats a statement in a transaction that is lost, and the error of that hides the first.
  const fatalErrors = new WeakMap<object, unknown>();
  instance.addHook('beforeQuery', (options: any, query: unknown) => {
    if (fatalErrors.has(options)) throw fatalErrors.get(options);
    let { transaction } = options;
    while (transaction?.parent) transaction = transaction.parent;
    const session = sessions.get(transaction);
    if (!session) return;
    replace(
      query,
      'run',
      (run) =>
        (sql, ...rest) =>
          session
            .watch(sql, () => run(sql, ...rest))
            .catch((error: unknown) => {
              if (database === 'postgresql' || isConflict(error)) {
                fatalErrors.set(options, error);
                options.completesTransaction = true; // Otherwise the repeat is refused before it gets here.
              }
              throw error;
            }),
    );
  });
  if (database === 'postgresql') guardNewClients(instance.connectionManager);
  return sessions;
}

/** For a statement of our own, whatever defaults the instance has for queries. */
const optionsFor = (sql: string, transaction: unknown): object => ({
  transaction,
  type: sql.startsWith('SELECT') ? 'SELECT' : 'RAW',
  plain: false,
  nest: false,
  retry: { max: 1 },
});

/** Sequelize itself closes a connection whose COMMIT or ROLLBACK has failed. */
async function transact(
  instance: any,
  sessions: WeakMap<object, Session>,
  { session, isolation, work }: Job<unknown>,
): Promise<void> {
  let connection: any;

  function begun(transaction: any): Promise<void> {
    sessions.set(transaction, session);
    ({ connection } = transaction);
    function query(sql: string): Promise<unknown> {
      // Settings are restored after the transaction has finished, but never after its connection has gone back.
      const completesTransaction = connection.uuid === transaction.id;
      return instance.query(sql, { ...optionsFor(sql, transaction), completesTransaction });
    }
    // At a deadlock on MySQL it takes the transaction out of CLS, and the method's next queries would commit alone.
    const restore = has(transaction, '_clearCls') ? replace(transaction, '_clearCls', () => ignore) : ignore;
    return work(transaction, query).finally(restore);
  }

  try {
    const options = isolation ? { isolationLevel: isolation.toUpperCase() } : {};
    await instance.transaction(options, begun);
  } finally {
    // On SQLite, it forgets to.
    const open = instance.connectionManager.connections ?? {};
    const uuid = Object.keys(open).find((key) => open[key] === connection);
    if (uuid) instance.connectionManager.releaseConnection(Object.assign(connection, { uuid }));
  }
}

/**
 * For a `Sequelize` instance. `current()` is the `Transaction`, and outside one `undefined`.
 *
 * @example
 * const db = transactions(adapters.sequelize(sequelize));
 * // In the method: await account.save({ transaction: db.current() });
 */
export function sequelize<Transaction>(instance: Sequelize<Transaction>): Adapter<undefined, Transaction> {
  checkDriver(instance, 'sequelize', 'a Sequelize instance', ['transaction', 'query', 'getDialect']);
  const database = databaseNamed('sequelize', instance.getDialect());
  const { config, options, connectionManager } = instance as Record<string, any>;
  if (!has(instance, 'addHook') || !config || !connectionManager?.lib)
    throw unknownDriver('sequelize', 'its connection manager is not found');
  const sessions = watchQueries(instance, database);
  const isInMemory = database === 'sqlite' && (options.storage ?? ':memory:') === ':memory:';
  return adapterOf<undefined, Transaction>({
    database,
    client: undefined,
    poolSize: database === 'sqlite' ? undefined : config.pool?.max, // On a file, each transaction has a connection.
    defaultIsolation: options.isolationLevel ?? undefined,
    bareClient: isInMemory ? instance : undefined,
    execute: (transaction, sql) => instance.query(sql, optionsFor(sql, transaction)),
    transaction: (job) => transact(instance, sessions, job),
  });
}
