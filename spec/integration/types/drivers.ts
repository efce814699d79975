// `current()` has the driver's own type.

import Database from 'better-sqlite3';
import { adapters, transactions } from 'decorator-registry/transaction';
import { drizzle } from 'drizzle-orm/node-postgres';
import { integer, pgTable } from 'drizzle-orm/pg-core';
import knex, { type Knex } from 'knex';
import { Kysely, PostgresDialect } from 'kysely';
import { Client, Pool, type PoolClient } from 'pg';
import { is } from './tools.js';

const pool = new Pool();

export async function check() {
  const viaPg = transactions(adapters.pg(pool)).current();
  is<Pool | PoolClient>()(viaPg);
  is<{ id: number }[]>()((await viaPg.query<{ id: number }>('', [1])).rows);
  // @ts-expect-error one client is no pool
  adapters.pg(new Client());

  is<Knex<any, unknown[]>>()(transactions(adapters.knex(knex({}))).current());

  const kysely = new Kysely<{ items: { id: number } }>({ dialect: new PostgresDialect({ pool }) });
  is<typeof kysely>()(transactions(adapters.kysely(kysely)).current());

  const items = pgTable('items', { id: integer().notNull() });
  const viaDrizzle = transactions(adapters.drizzle(drizzle(pool, { schema: { items } }))).current();
  is<{ id: number }[]>()(await viaDrizzle.select().from(items));
  is<{ id: number }[]>()(await viaDrizzle.query.items.findMany());
  await viaDrizzle.insert(items).values({ id: 1 });

  is<Database.Database>()(transactions(adapters.sqlite(new Database())).current());
}
