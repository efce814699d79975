// Each asynchronous way to SQLite, on the file that it is given.

import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import Database from 'better-sqlite3';
import { SqliteDialect } from 'kysely';
import { viaKnex, viaKysely, viaPrisma, viaSequelize, viaTypeorm } from './shared.ts';

const asIs = (rows) => rows;

async function onSqlite3(filename) {
  const driver = viaKnex('sqlite3', { filename }, 1, asIs);
  await driver.query(driver.adapter.client, 'PRAGMA foreign_keys = ON');
  return driver;
}

export const ASYNC = {
  'knex on better-sqlite3': (filename) => viaKnex('better-sqlite3', { filename }, 1, asIs),
  'knex on sqlite3': onSqlite3,
  kysely: (filename) => viaKysely(new SqliteDialect({ database: new Database(filename) })),
  Prisma: (filename) => viaPrisma('sqlite', new PrismaBetterSqlite3({ url: filename })),
  TypeORM: (database) => viaTypeorm({ type: 'better-sqlite3', database }),
  Sequelize: (storage) => viaSequelize({ dialect: 'sqlite', storage }),
};
