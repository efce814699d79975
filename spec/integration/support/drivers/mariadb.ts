// Each driver on MariaDB. `max` is the size of its pool.

import { PrismaMariaDb } from '@prisma/adapter-mariadb';
import { adapters } from 'decorator-registry/transaction';
import { int, mysqlTable } from 'drizzle-orm/mysql-core';
import { drizzle } from 'drizzle-orm/mysql2';
import { MysqlDialect } from 'kysely';
import { createConnection, createPool } from 'mysql2/promise';
import { rowsOf, viaKnex, viaKysely, viaPrisma, viaSequelize, viaTypeorm } from './shared.ts';

const items = mysqlTable('items', { id: int() });

const first = ([rows]) => rows;

function onPool({ max, ...server }, describe) {
  const pool = createPool({ ...server, connectionLimit: max });
  const { _allConnections: all, _freeConnections: free } = pool.pool;
  return { ...describe(pool), idle: () => all.length === free.length, close: () => pool.end() };
}

const viaDrizzle = (client) => ({
  adapter: adapters.drizzle(drizzle(client)),
  query: (tx, text) => rowsOf(tx.execute(text), first),
  create: (tx, id) => tx.insert(items).values({ id }),
});

export const POOLED = {
  mysql2: (config) =>
    onPool(config, (pool) => ({
      adapter: adapters.mysql2(pool),
      query: (connection, text) => rowsOf(connection.query(text), first),
      create: (connection, id) => connection.execute('INSERT INTO items VALUES (?)', [id]),
    })),

  knex: ({ max, ...server }) => viaKnex('mysql2', server, max, first),

  kysely: (config) => onPool(config, ({ pool }) => viaKysely(new MysqlDialect({ pool }))),

  drizzle: (config) => onPool(config, viaDrizzle),

  Prisma: ({ max, ...server }) =>
    viaPrisma('mysql', new PrismaMariaDb({ ...server, connectionLimit: max, connectTimeout: 10_000 })),

  TypeORM: ({ user, max, ...server }, library) =>
    viaTypeorm({ ...server, type: 'mariadb', username: user, poolSize: max }, library),

  Sequelize: ({ user, max, ...server }) =>
    viaSequelize({ ...server, dialect: 'mysql', username: user, pool: { max } }),
};

export const BARE = {
  async 'drizzle on one connection'({ max: _, ...server }) {
    const connection = await createConnection(server);
    return { ...viaDrizzle(connection), close: () => connection.destroy() };
  },
};
