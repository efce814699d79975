// Each driver on PostgreSQL. `max` is the size of its pool, and `query_timeout` how long it waits for an answer.

import { PrismaPg } from '@prisma/adapter-pg';
import { adapters } from 'decorator-registry/transaction';
import { drizzle } from 'drizzle-orm/node-postgres';
import { integer, pgTable } from 'drizzle-orm/pg-core';
import { drizzle as drizzleOnPostgresJs } from 'drizzle-orm/postgres-js';
import { PostgresDialect } from 'kysely';
import { Client, Pool } from 'pg';
import postgres from 'postgres';
import { ignore, rowsOf, viaKnex, viaKysely, viaPrisma, viaSequelize, viaTypeorm } from './shared.ts';

const items = pgTable('items', { id: integer() });

const isIdle = (pool) => pool.idleCount === pool.totalCount && pool.waitingCount === 0;

/** pg asks every pool for a listener, for the connections that die while they are idle. */
async function onPool(config, describe) {
  const pool = new Pool(config).on('error', ignore);
  return { ...(await describe(pool)), idle: () => isIdle(pool), close: () => pool.end() };
}

function onPostgresJs({ query_timeout, ...config }, describe, connect = postgres) {
  const sql = connect({ ...config, query_timeout: query_timeout && query_timeout / 1000, onnotice: ignore });
  return { ...describe(sql), close: () => sql.end() };
}

const viaDrizzle = (db, pick) => ({
  adapter: adapters.drizzle(db),
  query: (tx, text) => rowsOf(tx.execute(text), pick),
  create: (tx, id) => tx.insert(items).values({ id }),
});

export const POOLED = {
  pg: (config) =>
    onPool(config, (pool) => ({
      adapter: adapters.pg(pool),
      query: (client, text) => rowsOf(client.query(text)),
    })),

  'postgres.js': (config, library) =>
    onPostgresJs(
      config,
      (sql) => ({
        adapter: adapters.postgres(sql),
        query: (tx, text) => tx.unsafe(text),
        create: (tx, id) => tx`INSERT INTO items VALUES (${id})`,
      }),
      library,
    ),

  knex: ({ max, ...connection }) => viaKnex('pg', connection, max),

  // kysely keeps its pool private, so the adapter cannot add this listener.
  kysely: (config) =>
    onPool(config, (pool) =>
      viaKysely(new PostgresDialect({ pool: pool.on('connect', (client) => client.on('error', ignore)) })),
    ),

  drizzle: (config) => onPool(config, (pool) => viaDrizzle(drizzle(pool))),

  'drizzle on postgres.js': (config, library) =>
    onPostgresJs(config, (sql) => viaDrizzle(drizzleOnPostgresJs(sql), (rows) => rows), library),

  Prisma: (config) => viaPrisma('postgresql', new PrismaPg(config)),

  async TypeORM({ user, max, query_timeout, ...server }, library) {
    const options = { ...server, username: user, poolSize: max, extra: { query_timeout } };
    const driver = await viaTypeorm({ type: 'postgres', ...options }, library);
    return { ...driver, idle: () => isIdle(driver.dataSource.driver.master) };
  },

  Sequelize: ({ user, max, query_timeout, ...server }) =>
    viaSequelize({
      ...server,
      dialect: 'postgres',
      username: user,
      pool: { max, acquire: 120_000 },
      dialectOptions: { query_timeout },
    }),
};

export const BARE = {
  async 'drizzle on one Client'(config) {
    const client = new Client(config);
    await client.connect();
    return { ...viaDrizzle(drizzle(client)), close: () => client.end() };
  },
};
