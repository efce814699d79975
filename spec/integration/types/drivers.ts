// `current()` has the driver's own type.

import Database from 'better-sqlite3';
import { adapters, transactions } from 'decorator-registry/transaction';
import { drizzle } from 'drizzle-orm/node-postgres';
import { integer, pgTable } from 'drizzle-orm/pg-core';
import knex, { type Knex } from 'knex';
import { Kysely, PostgresDialect } from 'kysely';
import { createPool, type Pool as MysqlPool, type PoolConnection } from 'mysql2/promise';
import { Client, Pool, type PoolClient } from 'pg';
import postgres, { type Sql, type TransactionSql } from 'postgres';
import { Sequelize, type Transaction } from 'sequelize';
import { DataSource, type EntityManager } from 'typeorm';
import { PrismaPg } from '@prisma/adapter-pg';
import { PrismaClient } from '../prisma/postgresql/client.js';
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

export async function checkNewer() {
  const viaPostgres = transactions(adapters.postgres(postgres())).current();
  is<Sql | TransactionSql>()(viaPostgres);
  is<number>()((await viaPostgres<{ id: number }[]>`SELECT id FROM items`)[0]!.id);

  const viaMysql = transactions(adapters.mysql2(createPool(''))).current();
  is<MysqlPool | PoolConnection>()(viaMysql);
  await viaMysql.execute('SELECT ?', [1]);

  is<EntityManager>()(transactions(adapters.typeorm(new DataSource({ type: 'postgres' }))).current());

  const sequelize = new Sequelize('');
  const transaction = transactions(adapters.sequelize(sequelize)).current();
  is<Transaction | undefined>()(transaction);
  await sequelize.query('', { transaction });

  const prisma = new PrismaClient({ adapter: new PrismaPg(pool) });
  const db = transactions(adapters.prisma(prisma, { timeout: 1000 }));
  is<{ id: number }[]>()(await db.run(() => db.current().item.findMany()));
  // @ts-expect-error a transaction client cannot disconnect
  await db.current().$disconnect();
  const extended = prisma.$extends({ model: { item: { label: (): string => 'item' } } });
  is<string>()(transactions(adapters.prisma(extended)).current().item.label());

  const sync = transactions(adapters.sqlite(new Database()));
  is<number>()(sync.run(() => 1));
  // @ts-expect-error a sync driver takes no async callback
  sync.run(async () => 1);
}
