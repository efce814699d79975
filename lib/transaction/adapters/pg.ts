import { read } from '../../util/index.js';
import type { Adapter, Ambient } from '../adapter.js';
import { reportingOn } from '../ambient/report.js';
import { invalid } from '../errors.js';
import { adapterOf } from '../session/driver.js';
import type { Session } from '../session/session.js';
import { guardClient, guardPool, workAndEnd } from './connections.js';
import { checkDriver } from './shape.js';
import { watched } from './watched.js';

interface PgClient {
  query(sql: string): Promise<{ command: string }>;
  release(destroy?: boolean): void;
}

export interface PgPool {
  connect(): Promise<PgClient>;
  readonly totalCount: number;
  readonly options?: { readonly max?: number | undefined };
}

/** pg's `connect` has two overloads, of which the first gives the client. */
type ClientOf<Pool> = Pool extends { connect: { (): Promise<infer Client>; (callback: never): void } }
  ? Client
  : never;

/** The pool's `query` calls its `connect`. */
export const reportingOnPg = (pool: object): Ambient => reportingOn(pool, ['connect']);

/** Lends a client of the pool, and closes it afterwards unless it is clean. */
export async function withPgClient(
  pool: PgPool,
  session: Session,
  use: (client: PgClient) => Promise<unknown>,
): Promise<void> {
  guardPool(pool);
  const client = await pool.connect();
  guardClient(client);
  await use(client).finally(() => client.release(!session.isClean));
}

/**
 * For a `Pool` of node-postgres. Inside a transaction, `current()` is its client.
 *
 * @example
 * const db = transactions(adapters.pg(new Pool()));
 */
export function pg<Pool extends PgPool>(pool: Pool): Adapter<Pool, ClientOf<Pool>> {
  checkDriver(pool, 'pg', 'a Pool', ['connect', 'query']);
  if (!('totalCount' in pool))
    throw invalid('adapters.pg()', 'concurrent calls cannot share one Client. Pass a Pool.');
  return adapterOf<Pool, any>({
    database: 'postgresql',
    client: pool,
    ambient: reportingOnPg(pool),
    poolSize: pool.options?.max,
    checksCommit: true,
    execute: (client, sql) => client.query(sql),
    // On a busy or dead client, a COMMIT that failed would not show whether it had been sent.
    needsNoCheck: (client) => read(client, 'readyForQuery') !== false && read(client, '_queryable') !== false,
    transaction: (job) =>
      withPgClient(pool, job.session, async (client) => {
        await client.query(job.isolation ? `BEGIN ISOLATION LEVEL ${job.isolation}` : 'BEGIN');
        const tx = watched(client, job.session);
        await workAndEnd(job, tx, (sql) => tx.query(sql));
      }),
  });
}
