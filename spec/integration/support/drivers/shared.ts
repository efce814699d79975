// Each driver is opened in the form that the conformance suite takes. These are the same on every database.
// `create`, where there is one, writes a row of `items` through the driver's query builder or a model.

import { adapters } from 'decorator-registry/transaction';
import knex from 'knex';
import { Kysely, sql } from 'kysely';
import { DataTypes, Sequelize } from 'sequelize';
import * as typeorm from 'typeorm';

export const ignore = () => {};

/** A driver's own lazy query, giving rows. */
export const rowsOf = (query, pick = ({ rows }) => rows) => ({
  then: (resolve, reject) => query.then(pick).then(resolve, reject),
  catch: (reject) => query.then(undefined, reject),
});

const isSelect = (text) => /^(SELECT|SHOW)/.test(text);

export function viaKnex(client, connection, max, pick) {
  const log = { warn: ignore, error: ignore };
  const db = knex({ client, connection, pool: { min: 0, max }, useNullAsDefault: true, log });
  return {
    adapter: adapters.knex(db),
    query: (trx, text) => rowsOf(trx.raw(text), pick),
    create: (trx, id) => trx('items').insert({ id }),
    idle: () => db.client.pool.numUsed() === 0,
    close: () => db.destroy(),
  };
}

export function viaKysely(dialect) {
  const db = new Kysely({ dialect });
  return {
    adapter: adapters.kysely(db),
    query: (trx, text) => rowsOf(sql.raw(text).execute(trx)),
    create: (trx, id) => trx.insertInto('items').values({ id }).execute(),
    close: () => db.destroy(),
  };
}

export async function viaPrisma(provider, adapter, client = `prisma/${provider}/client.ts`) {
  const { PrismaClient } = await import(`../../.build/${client}`);
  const prisma = new PrismaClient({ adapter });
  return {
    adapter: adapters.prisma(prisma, { timeout: 120_000, maxWait: 120_000 }),
    query: (tx, text) => (isSelect(text) ? tx.$queryRawUnsafe(text) : tx.$executeRawUnsafe(text)),
    create: (tx, id) => tx.item.create({ data: { id } }),
    close: () => prisma.$disconnect(),
  };
}

export async function viaTypeorm(options, { DataSource, EntitySchema } = typeorm) {
  const columns = { id: { type: Number, primary: true } };
  const Item = new EntitySchema({ name: 'Item', tableName: 'items', columns });
  const dataSource = await new DataSource({ ...options, entities: [Item] }).initialize();
  return {
    adapter: adapters.typeorm(dataSource),
    dataSource,
    query: (manager, text) => manager.query(text),
    create: (manager, id) => manager.save(Item, { id }),
    close: () => dataSource.destroy(),
  };
}

export function viaSequelize(options) {
  const sequelize = new Sequelize({ ...options, logging: false });
  const Item = sequelize.define(
    'item',
    { id: { type: DataTypes.INTEGER, primaryKey: true } },
    { timestamps: false },
  );
  return {
    adapter: adapters.sequelize(sequelize),
    query: (transaction, text) =>
      sequelize.query(text, { transaction, type: isSelect(text) ? 'SELECT' : 'RAW' }),
    create: (transaction, id) => Item.create({ id }, { transaction }),
    idle: () => !sequelize.connectionManager.pool.using,
    close: () => sequelize.close(),
  };
}
