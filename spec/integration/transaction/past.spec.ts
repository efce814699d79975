// A query on the driver's own pool is no part of the open transaction, and is reported.

import { mock } from 'node:test';
import { adapters, transactions } from 'decorator-registry/transaction';
import { afterAll, assert, test } from '../../support/index.ts';
import { connect } from '../../transaction/conformance/harness.ts';
import * as mariadb from '../support/drivers/mariadb.ts';
import { ON_POSTGRES } from '../support/drivers/older.ts';
import * as postgres from '../support/drivers/postgres.ts';
import { mariaDbServer, postgresServer } from './databases.ts';

const SERVERS = [
  [await postgresServer(), { ...postgres.POOLED, 'Prisma 6': ON_POSTGRES.Prisma }],
  [await mariaDbServer(), mariadb.POOLED],
];
afterAll(() => Promise.all(SERVERS.map(([server]) => server.stop())));

for (const [server, drivers] of SERVERS) {
  // postgres.js has nothing to hook, and the two ORMs have `ambient`.
  for (const name of Object.keys(drivers).filter((each) => !/postgres\.js|TypeORM|Sequelize/.test(each))) {
    test(`${name} on ${server.database}: only a query that goes past unawares is reported, once`, async () => {
      const driver = connect(await drivers[name]({ ...(await server.createDatabase()), max: 5 }));
      const { db, sql, query, create, adapter, hookErrors } = driver;
      const onPool = async () => await query(adapter.client, 'SELECT 1');
      try {
        await sql('CREATE TABLE items (id integer PRIMARY KEY)');
        await db.run(async () => {
          await (create ? create(db.client, 1) : sql('SELECT 1'));
          await db.outside(onPool);
          await db.run(() => sql('SELECT 1'), { nested: 'new' });
          await db.run(() => sql('SELECT 1'), { nested: 'savepoint' });
          await transactions(adapter).run(() => {});
          db.afterCommit(onPool);
        });
        assert.equal(hookErrors, []);

        await db.run(async () => await (create ? create(adapter.client, 2) : onPool()));
        assert.is(hookErrors.length, 1);
        await db.run(onPool);
        assert.equal(
          hookErrors.map(({ code }) => code),
          ['TRANSACTION_MISMATCH'],
        );
        assert.match(hookErrors[0].message, /went past its transaction.*db\.client.*db\.outside/);
      } finally {
        await driver.close();
      }
    });
  }
}

test('a mock in place of a pool’s method stays that mock', () => {
  const connectTo = mock.fn();
  const pool = { connect: connectTo, query() {}, totalCount: 0 };
  transactions(adapters.pg(pool));
  assert.is(pool.connect, connectTo);
});
