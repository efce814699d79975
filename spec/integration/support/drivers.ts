// Each PostgreSQL driver with a pool of 10, in the form that the conformance suite takes.

import { adapters } from 'decorator-registry/transaction';
import { drizzle } from 'drizzle-orm/node-postgres';
import knex from 'knex';
import { Kysely, PostgresDialect, sql } from 'kysely';
import { Pool } from 'pg';

const ignore = () => {};

/** A driver's own lazy query, giving rows. */
const rowsOf = (query) => ({
  then: (resolve, reject) => query.then(({ rows }) => rows).then(resolve, reject),
  catch: (reject) => query.then(undefined, reject),
});

function onPool(connection, describe) {
  const pool = new Pool({ ...connection, max: 10 }).on('error', ignore);
  const idle = () => pool.idleCount === pool.totalCount && pool.waitingCount === 0;
  return { ...describe(pool), idle, close: () => pool.end() };
}

/** kysely and drizzle leave a checked-out connection without a listener, so its death would end the process. */
const guarded = (pool) => pool.on('connect', (client) => client.on('error', ignore));

export const DRIVERS = {
  pg: (connection) =>
    onPool(connection, (pool) => ({
      adapter: adapters.pg(pool),
      query: (client, text) => rowsOf(client.query(text)),
    })),

  kysely: (connection) =>
    onPool(connection, (pool) => ({
      adapter: adapters.kysely(new Kysely({ dialect: new PostgresDialect({ pool: guarded(pool) }) })),
      query: (client, text) => rowsOf(sql.raw(text).execute(client)),
    })),

  drizzle: (connection) =>
    onPool(connection, (pool) => ({
      adapter: adapters.drizzle(drizzle(guarded(pool))),
      query: (client, text) => rowsOf(client.execute(text)),
    })),

  knex(connection) {
    const db = knex({
      client: 'pg',
      connection,
      pool: { min: 0, max: 10 },
      log: { warn: ignore, error: ignore },
    });
    return {
      adapter: adapters.knex(db),
      query: (client, text) => rowsOf(client.raw(text)),
      idle: () => db.client.pool.numUsed() === 0,
      close: () => db.destroy(),
    };
  },
};
