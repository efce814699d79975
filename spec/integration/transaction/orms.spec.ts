// What holds for one ORM alone.

import { PGlite } from '@electric-sql/pglite';
import { PrismaPg } from '@prisma/adapter-pg';
import { adapters, transactions } from 'decorator-registry/transaction';
import { drizzle } from 'drizzle-orm/node-postgres';
import { drizzle as drizzleOnPglite } from 'drizzle-orm/pglite';
import { createPool } from 'mysql2';
import { Pool } from 'pg';
import { afterAll, assert, gate, test } from '../../support/index.ts';
import { conformance } from '../../transaction/conformance.ts';
import { ABORTED, connect, error, failureOf, fails, writer } from '../../transaction/conformance/harness.ts';
import { PrismaClient } from '../.build/prisma/postgresql/client.ts';
import { POOLED } from '../support/drivers/postgres.ts';
import { rowsOf } from '../support/drivers/shared.ts';
import { postgresServer } from './databases.ts';

const server = await postgresServer();
const config = await server.createDatabase();
const rival = await server.rival(config.database);
await rival.query('CREATE TABLE items (id integer PRIMARY KEY)');
const kept = async () => (await rival.rows('DELETE FROM items RETURNING id')).map(({ id }) => id);

function openPglite() {
  const pglite = new PGlite();
  return {
    adapter: adapters.drizzle(drizzleOnPglite(pglite)),
    query: (tx, text) => rowsOf(tx.execute(text)),
    aborting: 'SELECT 1 / 0',
    close: () => pglite.close(),
  };
}
conformance('drizzle on PGlite', openPglite, { single: true, hasOptions: true });

test('Prisma: a method that runs past `timeout` is rolled back, and can write no more', async () => {
  const prisma = new PrismaClient({ adapter: new PrismaPg({ ...config, max: 1 }) });
  const db = transactions(adapters.prisma(prisma, { timeout: 1000, maxWait: 60_000 }));
  const [written, resumed, late] = [gate(), gate(), gate()];
  async function slow() {
    const tx = db.current();
    await tx.item.create({ data: { id: 1 } });
    written.open();
    await resumed;
    late.open(await failureOf(() => tx.item.create({ data: { id: 2 } })));
  }
  const call = failureOf(() => db.run(slow));
  await written;
  await prisma.item.create({ data: { id: 3 } }); // It waits for the one connection.
  resumed.open();
  assert.match((await call).message, /ran past its timeout of 1000 ms/);
  assert.is((await late).code, ABORTED.code);
  assert.equal(await kept(), [3]);
  await prisma.$disconnect();
});

test('Prisma: an extended client keeps its extensions in a transaction', async () => {
  const prisma = new PrismaClient({ adapter: new PrismaPg(config) });
  const extended = prisma.$extends({
    model: {
      item: {
        add(id) {
          return this.create({ data: { id } });
        },
      },
    },
  });
  const db = transactions(adapters.prisma(extended));
  await db.run(() => db.current().item.add(1), { isolation: 'serializable' });
  await fails(
    () =>
      db.run(() =>
        db
          .current()
          .item.add(2)
          .then(() => Promise.reject(error)),
      ),
    error,
  );
  assert.equal(await kept(), [1]);
  assert.throws(() => adapters.prisma(prisma, { timeout: 0 }), {
    code: 'INVALID_ARGUMENT',
    message: /milliseconds/,
  });
  await prisma.$disconnect();
});

/** As a test does that undoes all its work. */
async function insideOwnTransaction(db, adapterOf, query) {
  const undone = db.transaction(async (tx) => {
    const t = connect({ adapter: adapterOf(tx), query });
    await Promise.all([writer(t)(1), fails(() => writer(t)(2, error), error)]);
    assert.equal(await t.stored(), [1]);
    throw error;
  });
  await assert.rejects(undone, error);
  assert.equal(await kept(), []);
}

test("knex and drizzle: on a transaction of the user's, each call is a savepoint", async () => {
  const knex = POOLED.knex({ ...config, max: 1 });
  await insideOwnTransaction(knex.adapter.client, adapters.knex, knex.query).finally(knex.close);
  const pool = new Pool(config);
  const query = (tx, text) => rowsOf(tx.execute(text));
  await insideOwnTransaction(drizzle(pool), adapters.drizzle, query).finally(() => pool.end());
});

test("the ORM's own nested transaction is a savepoint in the open one", async () => {
  const NESTED = {
    knex: (tx, work) => tx.transaction(work),
    drizzle: (tx, work) => tx.transaction(work),
    TypeORM: (manager, work) => manager.transaction(work),
    Prisma: (tx, work) => tx.$transaction(work),
    Sequelize: (transaction, work) => transaction.sequelize.transaction({ transaction }, work),
    'postgres.js': (sql, work) => sql.savepoint(work),
  };
  for (const [name, nest] of Object.entries(NESTED)) {
    const t = connect(await POOLED[name]({ ...config, max: 2 }));
    const write = (id, thrown) =>
      nest(t.db.current(), async (tx) => {
        await t.create(tx, id);
        if (thrown) throw thrown;
      });
    await t.db.run(() => write(1).then(() => fails(() => write(2, error), error)));
    await fails(() => t.db.run(() => write(3).then(() => Promise.reject(error))), error);
    assert.equal([name, await kept()], [name, [1]]);
    await t.close();
  }
});

test("pg: a method's own ROLLBACK is not reported as success", async () => {
  const t = connect(await POOLED.pg(config));
  await fails(() => t.db.run(() => t.insert(1).then(() => t.sql('ROLLBACK'))), ABORTED);
  assert.equal(await kept(), []);
  await t.close();
});

test('a pool of mysql2 that takes callbacks is refused', () => {
  const pool = createPool({ host: config.host, port: config.port }); // It never connects.
  assert.throws(() => adapters.mysql2(pool), { code: 'INVALID_ARGUMENT', message: /Pass pool\.promise\(\)/ });
  pool.end();
});

afterAll(() => rival.end().then(server.stop));
