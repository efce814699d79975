import type { Adapter, BeginOptions, Isolation, Supports } from '../adapter.js';
import { pastAmbient } from '../ambient/past.js';
import { aborted, invalid, swallowed } from '../errors.js';
import { isRefusal, isTimeout } from '../failures.js';
import { takeTurn } from '../turns.js';
import type { Dialect, Query, Send } from './dialect.js';
import { Mysql } from './mysql.js';
import { postgresql } from './postgresql.js';
import { Session } from './session.js';
import { Sqlite } from './sqlite.js';

const DIALECTS = {
  postgresql,
  mysql: (query: Query): Dialect => new Mysql(query),
  sqlite: (query: Query): Dialect => new Sqlite(query),
  other: (query: Query): Dialect => ({ check: postgresql(query).check }),
};

export type Database = keyof typeof DIALECTS;

const SUPPORTS: Record<Database, Supports> = {
  postgresql: { isolation: true, readOnly: true },
  mysql: { isolation: true, readOnly: true },
  sqlite: { isolation: 'always serializable', readOnly: true },
  other: {},
};

/** What a driver is given to run one transaction. */
export interface Job<Tx> {
  readonly session: Session;
  readonly isolation: Isolation | undefined;
  /**
   * Call it after BEGIN. `query` is for the session's own statements, and passes them through `session.watch`.
   * A driver that did not begin `bySql`, as those over HTTP do not, gets no statement that would end its transaction.
   */
  work(tx: Tx, query: Query, bySql?: boolean): Promise<void>;
  /** For a connection that cannot be closed: sends this until the server answers, while the caller goes on. */
  hold(send: Send): Promise<void>;
}

/** What differs from one driver to the next. The rest of an adapter is the same for all. */
export interface Driver<Client, Tx> extends Omit<Adapter<Client, Tx>, 'transaction' | 'supports'> {
  readonly database: Database;
  /**
   * Takes a connection, begins, awaits `work`, commits or rolls back, and gives the connection back. Up to its first
   * `await`, its calls go past the ambient hooks, so it has to ask for the connection by then.
   */
  transaction(job: Job<Tx>): PromiseLike<unknown>;
  /** Whether the answer to COMMIT will show all that a check before it would. */
  needsNoCheck?(tx: Tx): boolean;
  /** The ORM's own last step, which may send statements. It runs as part of the method. */
  beforeCommit?(tx: Tx): Promise<unknown>;
  /** The level, as SQL, that the ORM was told to give a transaction that names none. */
  readonly defaultIsolation?: string | undefined;
  /** Milliseconds after which a method that is still running loses its transaction. */
  readonly timeout?: number;
}

async function within(
  timeout: number,
  name: string,
  session: Session,
  method: Promise<unknown>,
): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const expired = new Promise((_, reject) => {
    timer = setTimeout(() => {
      const error = aborted(
        name,
        `it ran past its timeout of ${timeout} ms. Shorten it, or raise the adapter's \`timeout\`.`,
      );
      session.close(error);
      reject(error);
    }, timeout);
  });
  await Promise.race([method, expired]).finally(() => clearTimeout(timer));
}

async function transact<Tx>(
  driver: Driver<unknown, Tx>,
  method: (tx: Tx) => Promise<unknown>,
  options: BeginOptions,
): Promise<void> {
  const { name, isolation, readOnly } = options;
  const isInProcess = driver.database === 'sqlite';
  const session = (options.report = new Session(name, isInProcess));
  let failure: { error: unknown } | undefined;
  let hasEnded = false;

  async function work(tx: Tx, query: Query, bySql = true): Promise<void> {
    const database = bySql || driver.database === 'postgresql' ? driver.database : 'other';
    const dialect = session.open(DIALECTS[database], query);
    session.isClean = database === 'other'; // Its driver may well end it without a statement.
    try {
      if (readOnly && !dialect.prepare)
        throw invalid(name, 'this driver cannot honour `readOnly`. Leave it out.');
      await dialect.prepare?.(readOnly, isolation ?? driver.defaultIsolation);
      const running = session.asMethod(() => method(tx));
      await (driver.timeout ? within(driver.timeout, name, session, running) : running);
      if (hasEnded) return;
      if (session.isClosed) throw swallowed(name);
      await session.readers.endMethod(false);
      if (driver.beforeCommit) await session.asMethod(() => driver.beforeCommit!(tx));
      if (isInProcess) await session.drain();
      await session.check(!driver.needsNoCheck?.(tx));
    } catch (error) {
      failure = { error };
      void session.readers.endMethod(true);
      if (!session.isClosed) await dialect.abandon?.().catch(() => {});
      session.close();
      if (isInProcess) await session.drain(); // The sqlite3 package runs statements in any order.
      throw error;
    }
  }

  try {
    await new Promise((resolve, reject) => {
      async function hold(send: Send): Promise<void> {
        for (;;) {
          try {
            return void (await send());
          } catch (error) {
            if (!isTimeout(error)) return; // The server has answered, or the connection is gone.
            session.held = ended;
            reject(error);
          }
        }
      }
      const ended = session.asDriver(() =>
        pastAmbient(() => driver.transaction({ session, isolation, work, hold })),
      );
      ended.then(resolve, reject);
    });
  } catch (error) {
    if (failure) throw failure.error;
    // A refusal keeps the ORM's wrapping. Anything else may be the error of the ROLLBACK that followed.
    const { commitError = error } = session;
    throw isRefusal(commitError) && isRefusal(error) ? error : commitError;
  } finally {
    hasEnded = true;
    session.close();
  }
  if (failure) throw failure.error;
  if (session.outcome === 'rolled back') throw swallowed(name);
}

/** Makes the adapter of a driver. */
export function adapterOf<Client, Tx>(driver: Driver<Client, Tx>): Adapter<Client, Tx> {
  const { database, transaction, needsNoCheck, beforeCommit, defaultIsolation, timeout, ...members } = driver;
  // SQLite has one write lock. A second connection that waited for it would block the thread that the first needs.
  const mustQueue = database === 'sqlite' && driver.poolSize !== 1 && !driver.bareClient;
  const adapter: Adapter<Client, Tx> = {
    ...members,
    ...(mustQueue && { poolSize: 1 }),
    async transaction(work, options = { name: 'transaction()', isolation: undefined, readOnly: false }) {
      const passTurn = mustQueue ? await takeTurn(driver) : undefined;
      await transact(driver, work, options).finally(passTurn);
    },
  };
  // Left out of a copy made by `{ ...adapter }`, whose own `transaction` may well drop the options.
  return Object.defineProperty(adapter, 'supports', { value: SUPPORTS[database] });
}
