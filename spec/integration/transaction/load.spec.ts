import { use } from 'decorator-registry';
import { transactions } from 'decorator-registry/transaction';
import * as fc from 'fast-check';
import { Pool } from 'pg';
import { afterAll, assert, sleep, test } from '../../support/index.ts';
import { POOLED } from '../support/drivers/postgres.ts';
import { postgresServer } from './databases.ts';

const ACCOUNTS = 50;
const START = 1000;
const FAULTS = [
  'throw',
  'caught throw',
  'swallowed error',
  'terminate',
  'terminate, swallowed',
  'terminate, then commit',
];

const account = fc.integer({ min: 1, max: ACCOUNTS });
const fault = fc.constantFrom(...FAULTS, ...Array(30).fill('none'));
const TRANSFERS = fc
  .sample(fc.noBias(fc.record({ from: account, to: account, cents: fc.nat(100), fault })), {
    seed: 3,
    numRuns: 2000,
  })
  .map((transfer, id) => ({ ...transfer, id }));

const server = await postgresServer();
const connection = await server.createDatabase();
const admin = new Pool({ ...connection, max: 2 });
const column = async (sql) => (await admin.query({ text: sql, rowMode: 'array' })).rows.flat();

function createBank({ adapter, query }) {
  const db = transactions(adapter);
  const sql = async (text) => query(db.current(), text);
  const terminate = () => sql('SELECT pg_terminate_backend(pg_backend_pid())');

  class Bank {
    notified = [];

    @use(db.transactional())
    async add(id, cents, refuse) {
      await sql(`UPDATE accounts SET cents = cents + ${cents} WHERE id = ${id}`);
      if (refuse) throw new Error('injected');
    }

    @use(db.transactional())
    async transfer({ id, from, to, cents, fault }) {
      const [{ pid }] = await sql(
        `SELECT pg_backend_pid() AS pid FROM accounts WHERE id IN (${from}, ${to}) ORDER BY id FOR UPDATE`,
      );
      await sql(`INSERT INTO ledger VALUES (${id})`);
      db.afterCommit(() => this.notified.push(id));
      await this.add(from, -cents, fault === 'throw');
      if (fault === 'caught throw') return this.add(to, 1, true).catch(() => {});
      if (fault === 'swallowed error') return sql('SELECT 1 / 0').catch(() => {});
      if (fault === 'terminate, swallowed') return terminate().catch(() => {});
      if (fault === 'terminate') await terminate();
      await this.add(to, cents);
      if (fault === 'terminate, then commit') await admin.query(`SELECT pg_terminate_backend(${pid}, 5000)`);
    }
  }
  return new Bank();
}

for (const [name, connect] of Object.entries(POOLED)) {
  test(`${name}: 2,000 concurrent transfers with injected faults lose nothing`, async () => {
    await admin.query(`
      DROP TABLE IF EXISTS accounts, ledger;
      CREATE TABLE ledger (id integer PRIMARY KEY);
      CREATE TABLE accounts (id integer PRIMARY KEY, cents integer);
      INSERT INTO accounts SELECT generate_series(1, ${ACCOUNTS}), ${START}`);
    const driver = await connect({ ...connection, max: 10 });
    try {
      const bank = createBank(driver);
      const outcomes = await Promise.allSettled(TRANSFERS.map((transfer) => bank.transfer(transfer)));
      const succeeded = TRANSFERS.filter(({ id }) => outcomes[id].status === 'fulfilled');
      const ids = succeeded.map(({ id }) => id);

      const balances = Array(ACCOUNTS).fill(START);
      for (const { from, to, cents } of succeeded) {
        balances[from - 1] -= cents;
        balances[to - 1] += cents;
      }
      assert.equal(await column('SELECT sum(cents)::integer FROM accounts'), [ACCOUNTS * START]);
      assert.equal(await column('SELECT cents FROM accounts ORDER BY id'), balances);
      assert.equal(await column('SELECT id FROM ledger ORDER BY id'), ids);
      assert.equal(
        bank.notified.toSorted((a, b) => a - b),
        ids,
      );
      assert.equal(
        succeeded,
        TRANSFERS.filter((each) => each.fault === 'none'),
      );
      assert.equal(new Set(TRANSFERS.map((each) => each.fault)).size, FAULTS.length + 1);

      await sleep(50);
      assert.ok(driver.idle?.() ?? true, 'A connection is still checked out.');
      assert.equal(
        await column("SELECT pid FROM pg_stat_activity WHERE state LIKE 'idle in transaction%'"),
        [],
      );
    } finally {
      await driver.close();
    }
  });
}

afterAll(() => admin.end().then(server.stop));
