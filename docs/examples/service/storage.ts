// The database and the cache: PostgreSQL and Redis if their URLs are set, or else PGlite and memory.

import { PGlite } from '@electric-sql/pglite';
import { createKeyv } from '@keyv/redis';
import { cache } from 'decorator-registry/cache';
import { adapters, transactions, type Adapter } from 'decorator-registry/transaction';
import { Pool } from 'pg';

const { DATABASE_URL, REDIS_URL } = process.env;

/** What the service needs of a database, or of a transaction in it. */
interface Sql {
  query<Row>(text: string, values?: unknown[]): Promise<{ rows: Row[] }>;
}

function server(connectionString: string): [Adapter<Sql>, () => Promise<void>] {
  const pool = new Pool({ connectionString }).on('error', console.error);
  return [adapters.pg(pool), () => pool.end()];
}

function embedded(): [Adapter<Sql>, () => Promise<void>] {
  const pglite = new PGlite();
  const adapter: Adapter<Sql> = {
    client: pglite,
    transaction: (work) => pglite.transaction(work),
    execute: (tx, sql) => tx.query(sql),
    // PGlite runs one transaction at a time.
    poolSize: 1,
    supports: { isolation: 'always serializable' },
  };
  return [adapter, () => pglite.close()];
}

const [adapter, closeDatabase] = DATABASE_URL ? server(DATABASE_URL) : embedded();
const store = REDIS_URL ? createKeyv(REDIS_URL) : undefined;

export const db = transactions(adapter);

export const productTag = (tenant: string, sku: string): string => `product:${tenant}:${sku}`;

export const products = cache({
  name: 'products',
  store,
  timeout: 5000,
  ttl: 60_000,
  tags: ([tenant, sku]: [string, string]) => [productTag(tenant, sku)],
  // An order reads the stock that it then writes, so inside a transaction a hit will not do.
  transactions: db,
});

export async function openStorage(): Promise<void> {
  await db.client.query(`
    CREATE TABLE IF NOT EXISTS products (
      tenant text, sku text, cents int NOT NULL, stock int NOT NULL, PRIMARY KEY (tenant, sku)
    )`);
}

export async function closeStorage(): Promise<void> {
  await Promise.all([closeDatabase(), store?.disconnect()]);
}
