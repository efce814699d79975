import { adapters } from 'decorator-registry/transaction';
import { createPool } from 'mysql2/promise';
import { afterAll, assert, test } from '../../support/index.ts';
import { ABORTED, connect, failureOf, fails, writer } from '../../transaction/conformance/harness.ts';
import * as drivers from '../support/drivers/mariadb.ts';
import { mariaDbServer } from './databases.ts';
import { conformanceOn } from './on-server.ts';

const server = await mariaDbServer();

conformanceOn(server, drivers);

/** Prisma prepares every statement, which MySQL refuses for these. MariaDB does not, so this pool does. */
function refusingAsMysql(pool) {
  const refusal = Object.assign(new Error('not preparable'), { errno: 1295, sqlState: 'HY000' });
  const lend = (connection) => ({
    query: (sql) => (/^(SAVEPOINT|START)/.test(sql) ? Promise.reject(refusal) : connection.query(sql)),
    release: () => connection.release(),
    destroy: () => connection.destroy(),
  });
  return { query: (sql) => pool.query(sql), getConnection: () => pool.getConnection().then(lend) };
}

test('where no savepoint can be prepared, `readOnly` holds and a swallowed rollback is noticed', async () => {
  const pool = createPool(await server.createDatabase());
  const t = connect({
    adapter: adapters.mysql2(refusingAsMysql(pool)),
    query: async (client, sql) => (await client.query(sql))[0],
  });
  await t.sql('CREATE TABLE items (id integer PRIMARY KEY)');
  await fails(() => writer(t, { readOnly: true })(1), /READ ONLY/);
  await fails(() => t.db.run(() => t.insert(2).then(() => failureOf(() => t.sql(server.aborting)))), ABORTED);
  await writer(t)(3);
  assert.equal(await t.stored(), [3]);
  await pool.end();
});

afterAll(server.stop);
