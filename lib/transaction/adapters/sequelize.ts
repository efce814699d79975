import { processWide } from '../../util/index.js';
import type { Adapter } from '../adapter.js';
import { pastAmbient } from '../ambient/past.js';
import { adapterOf, type Database, type Job } from '../session/driver.js';
import type { Session } from '../session/session.js';
import { guardClient, intercept } from './connections.js';
import { checkDriver } from './shape.js';

interface Sequelize<Transaction> {
  // The last of its overloads, which is the one that inference reads.
  transaction(options?: any): Promise<Transaction>;
  query(sql: string, options?: any): Promise<unknown>;
  getDialect(): string;
}

const DATABASES: Record<string, Database> = {
  postgres: 'postgresql',
  mysql: 'mysql',
  mariadb: 'mysql',
  sqlite: 'sqlite',
};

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
  instance.addHook('beforeQuery', ({ transaction }: any, query: unknown) => {
    while (transaction?.parent) transaction = transaction.parent;
    const session = sessions.get(transaction);
    if (session) intercept(query, 'run', session, (sql) => sql);
  });
  if (database === 'postgresql') guardNewClients(instance.connectionManager);
  return sessions;
}

/** Sequelize itself closes a connection whose COMMIT or ROLLBACK has failed. */
async function transact(
  instance: any,
  sessions: WeakMap<object, Session>,
  { session, isolation, work }: Job<unknown>,
): Promise<void> {
  let connection: any;
  try {
    await pastAmbient(() =>
      instance.transaction(
        isolation ? { isolationLevel: isolation.toUpperCase() } : {},
        (transaction: any) => {
          sessions.set(transaction, session);
          ({ connection } = transaction);
          return work(transaction, (sql) => {
            // Settings are restored after the transaction has finished, but never after its connection has gone back.
            const completesTransaction = connection.uuid === transaction.id;
            const type = sql.startsWith('SELECT') ? 'SELECT' : 'RAW';
            return instance.query(sql, {
              transaction,
              completesTransaction,
              type,
              plain: false,
              retry: { max: 1 },
            });
          });
        },
      ),
    );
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
  const database = DATABASES[instance.getDialect()] ?? 'other';
  const sessions = watchQueries(instance, database);
  const { config, options } = instance as { config?: any; options?: any };
  const isInMemory = database === 'sqlite' && (options.storage ?? ':memory:') === ':memory:';
  return adapterOf<undefined, Transaction>({
    database,
    client: undefined,
    poolSize: database === 'sqlite' ? undefined : config.pool?.max, // On a file, each transaction has a connection.
    defaultIsolation: options.isolationLevel ?? undefined,
    bareClient: isInMemory ? instance : undefined,
    execute: (transaction, sql) => instance.query(sql, { transaction }),
    transaction: (job) => transact(instance, sessions, job),
  });
}
