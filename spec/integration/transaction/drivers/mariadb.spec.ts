// The ways past a plain query that the drivers for MySQL have.

import { promisify } from 'node:util';
import { adapters } from 'decorator-registry/transaction';
import { int, mysqlTable } from 'drizzle-orm/mysql-core';
import { drizzle } from 'drizzle-orm/mysql2';
import { createPoolCluster } from 'mysql2/promise';
import { assert } from '../../../support/index.ts';
import { ABORTED, error, failureOf, fails, writer } from '../../../transaction/conformance/harness.ts';
import { POOLED } from '../../support/drivers/mariadb.ts';
import { ON_MARIADB as OLDER } from '../../support/drivers/older.ts';
import { mariaDbServer } from '../databases.ts';
import { conflicts } from '../faults/conflicts.ts';
import { checksOn } from './checks.ts';
import { prisma6, sequelize } from './orms.ts';
import { cursors, ROWS, streams } from './readers.ts';
import { subscribers } from './subscribers.ts';

const server = await mariaDbServer();
const checkOn = await checksOn(server);

const TABLE = `seq_1_to_${ROWS}`;
const SERIES = `SELECT seq FROM ${TABLE}`;
const INSERT = 'INSERT INTO items VALUES (?)';
const CLOSED = { code: 'TRANSACTION_CLOSED' };

/** Each gives `send(id)`, for one way to run a statement on the connection. */
const SENDERS = {
  'a prepared statement': async (connection, sql) => {
    const statement = await connection.prepare(sql);
    return (...values) => statement.execute(values);
  },
  'a callback':
    async ({ connection }, sql) =>
    (...values) =>
      promisify(connection.query)(sql, values),
  'a prepared statement with a callback': async ({ connection }, sql) => {
    const statement = await promisify(connection.prepare)(sql);
    return (...values) => promisify(statement.execute)(values);
  },
  events:
    async ({ connection }, sql) =>
    (...values) =>
      new Promise((resolve, reject) => connection.query(sql, values).on('end', resolve).on('error', reject)),
};

const onMysql2 = checkOn('mysql2', POOLED.mysql2);
streams(onMysql2, ({ connection }) => connection.query(SERIES).stream());

for (const [way, prepare] of Object.entries(SENDERS)) {
  onMysql2(`a statement by ${way} takes part, and is refused after the end`, [1], async (t) => {
    const write = t.plain(async (id) => {
      const send = await prepare(t.db.current(), INSERT);
      await send(id);
      return send;
    });
    const kept = await write(1);
    await fails(() => kept(2), CLOSED);
    await fails(() => t.db.run(() => write(3).then(() => Promise.reject(error))), error);
  });

  onMysql2(`a schema change by ${way} is known to have committed`, [1], async (t) => {
    const outcomes = [];
    async function migrate() {
      t.db.afterEnd((outcome) => outcomes.push(outcome));
      await t.insert(1);
      await (
        await prepare(t.db.current(), 'DROP TABLE IF EXISTS notes')
      )();
      throw error;
    }
    await fails(() => t.db.run(migrate), error);
    assert.equal(outcomes, ['unknown']);
  });
}

streams(checkOn('knex', POOLED.knex), (trx) => trx(TABLE).stream());
cursors(checkOn('kysely', POOLED.kysely), (trx) => trx.selectFrom(TABLE).selectAll().stream());

checkOn('drizzle', POOLED.drizzle)(
  'a method that throws with an iterator open is rolled back',
  [2],
  async (t) => {
    async function method() {
      await t.insert(1);
      await t.db
        .current()
        .select()
        .from(mysqlTable(TABLE, { seq: int() }))
        .iterator()
        .next();
      throw error;
    }
    await fails(() => t.db.run(method), error);
    await writer(t)(2);
  },
);

function onCluster({ max, ...config }) {
  const cluster = createPoolCluster();
  cluster.add('main', { ...config, connectionLimit: max });
  return {
    adapter: adapters.drizzle(drizzle({ client: cluster.of('main') })),
    query: async (tx, text) => (await tx.execute(text))[0],
    close: () => cluster.end(),
  };
}
conflicts(checkOn('drizzle on a pool cluster', onCluster));

for (const [name, open] of Object.entries({ TypeORM: POOLED.TypeORM, 'TypeORM 0.3': OLDER.TypeORM })) {
  subscribers(checkOn(name, open), server);
  streams(checkOn(name, open), (manager) => manager.queryRunner.stream(SERIES));
}

sequelize((settings) => checkOn('Sequelize', POOLED.Sequelize, settings));

const signal = (errno) => `SIGNAL SQLSTATE 'HY000' SET mysql_errno = ${errno}`;
const failing = (errno) => `CREATE TRIGGER fail BEFORE INSERT ON items FOR EACH ROW ${signal(errno)}`;
prisma6(checkOn('Prisma 6', OLDER.Prisma), failing, [1213, 1020], 'DROP TRIGGER fail');

/** MySQL answers these with error 1295 if they are prepared. MariaDB does not, so it is asked to. */
async function refusingAsMysql(config) {
  const driver = await OLDER.Prisma(config);
  const $executeRawUnsafe = ({ args, query }) =>
    query(/^(SAVEPOINT|START)/.test(args[0]) ? [signal(1295)] : args);
  return {
    ...driver,
    adapter: adapters.prisma(driver.adapter.client.$extends({ query: { $executeRawUnsafe } })),
  };
}

checkOn('Prisma 6', refusingAsMysql)(
  'where no savepoint can be prepared, transactions work',
  [1],
  async (t) => {
    await writer(t)(1);
    await fails(
      () => t.db.run(() => t.insert(2).then(() => failureOf(() => t.sql(server.aborting)))),
      ABORTED,
    );
    await fails(() => t.db.run(() => writer(t, { nested: 'savepoint' })(3)), /useTextProtocol/);
  },
);
