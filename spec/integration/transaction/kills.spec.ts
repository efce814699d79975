// An uncaught error ends this process, and a leaked connection makes it hang. Either fails the spec.

import * as fc from 'fast-check';
import { afterAll, assert, gate, sleep, test } from '../../support/index.ts';
import { connect } from '../../transaction/conformance/harness.ts';
import { POOLED } from '../support/drivers/postgres.ts';
import { postgresServer } from './databases.ts';

const [ACCOUNTS, START, POOL_SIZE] = [50, 1000, 10];
const KILL_EVERY = 20; // calls

const account = fc.integer({ min: 1, max: ACCOUNTS });
const TRANSFERS = fc.sample(fc.noBias(fc.record({ from: account, to: account, cents: fc.nat(100) })), {
  seed: 9,
  numRuns: 2000,
});

const server = await postgresServer();
const config = await server.createDatabase();
const admin = await server.rival(config.database);
const column = async (text) => (await admin.query({ text, rowMode: 'array' })).rows.flat();

const OTHERS =
  "FROM pg_stat_activity WHERE backend_type = 'client backend' AND datname = current_database() AND pid <> pg_backend_pid()";

/** Kills whichever connection is in turn, at whatever step it is. Those that are committing come first. */
async function killUntil(isDone, callsEnded) {
  let kills = 0;
  while (!isDone()) {
    if (callsEnded() < kills * KILL_EVERY) await sleep(1);
    else {
      const victim = `SELECT pid ${OTHERS} ORDER BY query ILIKE 'commit%' DESC, pid LIMIT 1`;
      kills += (await column(`SELECT pg_terminate_backend(pid) FROM (${victim}) AS victim`)).length;
    }
  }
  return kills;
}

/** Returns only if the pool can still give out all its connections at once. */
async function fillPool({ db }) {
  const full = gate();
  let open = 0;
  const take = () => db.run(() => (++open === POOL_SIZE && full.open(), full));
  await Promise.all(Array.from({ length: POOL_SIZE }, take));
}

for (const [name, open] of Object.entries(POOLED)) {
  test(`${name}: of 2,000 transfers on connections that are being killed, each tells the truth`, async () => {
    await admin.query(`
      DROP TABLE IF EXISTS accounts, ledger;
      CREATE TABLE ledger (id integer PRIMARY KEY);
      CREATE TABLE accounts (id integer PRIMARY KEY, cents integer);
      INSERT INTO accounts SELECT generate_series(1, ${ACCOUNTS}), ${START}`);
    const t = connect(await open({ ...config, max: POOL_SIZE }));
    const notified = new Set();
    const transfer = t.plain(async ({ from, to, cents }, id) => {
      t.db.afterCommit(() => notified.add(id));
      await t.sql(`INSERT INTO ledger VALUES (${id})`);
      const changes = [
        [from, -cents],
        [to, cents],
      ].sort(([a], [b]) => a - b); // One order, so no deadlock.
      for (const [each, change] of changes)
        await t.sql(`UPDATE accounts SET cents = cents + ${change} WHERE id = ${each}`);
    });

    try {
      await fillPool(t); // Sequelize fails every waiting call if its very first connection dies.
      let ended = 0;
      const calls = Promise.allSettled(
        TRANSFERS.map((each, id) => transfer(each, id).finally(() => ended++)),
      );
      const kills = await killUntil(
        () => ended === TRANSFERS.length,
        () => ended,
      );
      const outcomes = await calls;
      await sleep(100); // For the pool to hear of the last kill.
      await fillPool(t);

      const ledger = new Set(await column('SELECT id FROM ledger'));
      const lies = outcomes.filter(({ status, reason }, id) => {
        const succeeded = status === 'fulfilled';
        return (
          notified.has(id) !== succeeded ||
          (reason?.code !== 'TRANSACTION_UNKNOWN' && ledger.has(id) !== succeeded)
        );
      });
      assert.equal(lies, []);

      const balances = Array(ACCOUNTS).fill(START);
      for (const { from, to, cents } of TRANSFERS.filter((_, id) => ledger.has(id))) {
        balances[from - 1] -= cents;
        balances[to - 1] += cents;
      }
      assert.equal(await column('SELECT cents FROM accounts ORDER BY id'), balances);
      assert.equal(await column(`SELECT pid ${OTHERS} AND state LIKE 'idle in transaction%'`), []);
      const failures = TRANSFERS.length - notified.size;
      assert.ok(
        kills >= 20 && failures >= 10 && failures <= 2 * kills,
        `${kills} kills failed ${failures} calls.`,
      );
    } finally {
      await t.close();
    }
  });
}

afterAll(() => admin.end().then(server.stop));
