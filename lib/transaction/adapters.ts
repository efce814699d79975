import { isFunction, isObject, read } from '../util/reflect.js';
import { show } from '../util/text.js';
import type { Adapter, SyncAdapter } from './adapter.js';
import { aborted, invalid, SWALLOWED } from './errors.js';

// Drivers are typed by shape, so that none is imported. `any` stands for a driver's own types.

interface PgClient {
  query(sql: string): Promise<{ command: string }>;
  release(destroy?: boolean): void;
  on(event: 'error', listener: () => void): unknown;
  off(event: 'error', listener: () => void): unknown;
}

/** pg's `connect` has two overloads, of which the first gives the client. */
type ClientOf<Pool> = Pool extends { connect: { (): Promise<infer Client>; (callback: never): void } }
  ? Client
  : never;

interface Knex {
  transaction(work: (tx: any) => Promise<unknown>): PromiseLike<unknown>;
  raw(sql: string): PromiseLike<unknown>;
}

interface Kysely {
  transaction(): { execute(work: (tx: any) => Promise<unknown>): Promise<unknown> };
  executeQuery(query: any): Promise<unknown>;
}

interface Drizzle {
  transaction(work: (tx: any) => Promise<unknown>): Promise<unknown>;
  execute(sql: string): PromiseLike<unknown>;
}

interface Sqlite {
  exec(sql: string): unknown;
  readonly inTransaction?: boolean;
  readonly isTransaction?: boolean;
}

function checkDriver(driver: unknown, adapter: string, expected: string, methods: string[]): void {
  if (isObject(driver) && methods.every((method) => isFunction(read(driver, method)))) return;
  throw invalid(
    `adapters.${adapter}()`,
    `got ${show(driver)}, without ${methods.join('() and ')}(). Pass ${expected}.`,
  );
}

async function pgTransaction(client: PgClient, work: () => Promise<unknown>): Promise<void> {
  let broken = false;
  // A connection that dies while it is checked out would crash the process, but for a listener.
  const markBroken = (): void => void (broken = true);
  client.on('error', markBroken);
  try {
    await client.query('BEGIN');
    await work();
    const { command } = await client.query('COMMIT');
    if (command !== 'COMMIT') throw aborted('COMMIT', SWALLOWED);
  } catch (error) {
    await client.query('ROLLBACK').catch(markBroken);
    throw error;
  } finally {
    client.release(broken);
    client.off('error', markBroken);
  }
}

/**
 * Adapters for `transactions()`.
 *
 * @example
 * const db = transactions(adapters.knex(knex));
 */
export const adapters = {
  /** For a `Pool` of node-postgres. */
  pg<Pool extends { connect(): Promise<PgClient>; readonly totalCount: number }>(
    pool: Pool,
  ): Adapter<Pool, ClientOf<Pool>> {
    checkDriver(pool, 'pg', 'a Pool', ['connect', 'query']);
    if (!('totalCount' in pool))
      throw invalid('adapters.pg()', 'concurrent calls cannot share one Client. Pass a Pool.');
    return {
      client: pool,
      checksCommit: true,
      execute: (tx, sql) => (tx as PgClient).query(sql),
      async transaction(work) {
        const client = await pool.connect();
        await pgTransaction(client, () => work(client as ClientOf<Pool>));
      },
    };
  },

  /** For a knex instance. */
  knex<Db extends Knex>(db: Db): Adapter<Db> {
    checkDriver(db, 'knex', 'what knex() returns', ['transaction', 'raw']);
    return { client: db, transaction: (work) => db.transaction(work), execute: (tx, sql) => tx.raw(sql) };
  },

  /** For a `Kysely` instance. */
  kysely<Db extends Kysely>(db: Db): Adapter<Db> {
    checkDriver(db, 'kysely', 'a Kysely instance', ['transaction', 'executeQuery']);
    return {
      client: db,
      transaction: (work) => db.transaction().execute(work),
      // The shape of `CompiledQuery.raw(sql)`.
      execute: (tx, sql) =>
        tx.executeQuery({
          sql,
          parameters: [],
          query: { kind: 'RawNode', sqlFragments: [sql], parameters: [] },
          queryId: { queryId: sql },
        }),
    };
  },

  /** For a drizzle database on PostgreSQL. */
  drizzle<Db extends Drizzle>(db: Db): Adapter<Db, Parameters<Parameters<Db['transaction']>[0]>[0]> {
    checkDriver(db, 'drizzle', 'what drizzle() returns for PostgreSQL', ['transaction', 'execute']);
    return {
      client: db,
      transaction: (work) => db.transaction(work),
      execute: (tx, sql) => (tx as Drizzle).execute(sql),
    };
  },

  /** For a database of better-sqlite3 or `node:sqlite`. Methods must be sync, and stay so. */
  sqlite<Db extends Sqlite>(db: Db): SyncAdapter<Db> {
    checkDriver(db, 'sqlite', 'a database of better-sqlite3 or node:sqlite', ['exec', 'prepare']);
    return {
      sync: true,
      client: db,
      execute: (_, sql) => db.exec(sql),
      isOpen: () => db.inTransaction ?? db.isTransaction ?? true,
    };
  },
};
