// What only PostgreSQL and its drivers can do.

import { assert, sleep } from '../../../support/index.ts';
import { failureOf, textOf, writer } from '../../../transaction/conformance/harness.ts';
import { BEGIN, COMMIT, observe } from './network.ts';

const TIMEOUT = /timeout|timed out/i;
const IMPATIENT = { query_timeout: 300 };

/** On a busy machine, a call may itself run into the short timeout. */
async function serveNext(t) {
  for (let tries = 5; tries; tries--) {
    const written = t.db.run(() => t.sql('INSERT INTO items VALUES (2) ON CONFLICT DO NOTHING'));
    if (
      await written.then(
        () => true,
        () => false,
      )
    )
      return;
  }
  await writer(t)(2);
}

function timeouts(check) {
  check(
    'a call that timed out is not committed by the next one',
    [2],
    async (t) => {
      await t.rival.query('BEGIN; LOCK seats');
      const [failure, seen] = await observe(t, () => t.sql('SELECT id FROM seats'));
      assert.match(textOf(failure), TIMEOUT);
      assert.equal(seen, { runs: 1, hooks: ['rolled back'] });
      await t.rival.query('ROLLBACK');
      await serveNext(t);
    },
    IMPATIENT,
  );
}

/** postgres.js cancels a statement that is late, and waits for the server to say what became of it. */
function unansweredInTime(check) {
  check(
    'a BEGIN that timed out leaves no later query in a transaction',
    [2, 3],
    async (t) => {
      await t.sql('SELECT 1');
      const stalled = t.relay.stall(BEGIN);
      const [failure, seen] = await observe(t);
      assert.match(textOf(failure), TIMEOUT);
      assert.is(seen.runs, 0);
      (await stalled)();
      await sleep(50);
      await t.insert(3);
      assert.equal(await t.rival.rows('SELECT id FROM items'), [{ id: 3 }]);
      await serveNext(t);
    },
    IMPATIENT,
  );

  check(
    'a COMMIT that timed out is TRANSACTION_UNKNOWN',
    [1, 2],
    async (t) => {
      let stalled;
      const [failure, seen] = await observe(t, () => void (stalled = t.relay.stall(COMMIT)));
      assert.is(failure.code, 'TRANSACTION_UNKNOWN', textOf(failure));
      assert.match(textOf(failure.cause), TIMEOUT);
      assert.equal(seen, { runs: 1, hooks: ['unknown'] });
      (await stalled)();
      await serveNext(t);
    },
    IMPATIENT,
  );
}

export function postgresql(check, { name, bare }) {
  timeouts(check);
  if (!name.includes('postgres.js')) unansweredInTime(check);

  check('a method can run its own SET TRANSACTION', [], async (t) => {
    const level = await t.db.run(async () => {
      await t.sql('SET TRANSACTION ISOLATION LEVEL SERIALIZABLE');
      return (await t.sql('SHOW transaction_isolation'))[0].transaction_isolation;
    });
    assert.is(level, 'serializable');
  });

  check('a serialization failure at COMMIT passes through as it is, or is retried', [3], async (t) => {
    let runs = 0;
    async function skewed() {
      await t.sql('SELECT id FROM seats');
      await t.insert(++runs);
      if (runs === 3) return;
      await t.rival.query(
        `BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT id FROM items; INSERT INTO seats VALUES (${10 + runs}); COMMIT`,
      );
    }
    const failure = await failureOf(() => t.db.run(skewed, { isolation: 'serializable' }));
    assert.equal([failure.name === 'DecoratorError', /40001|P2034/.test(textOf(failure))], [false, true]);
    await t.db.run(skewed, { isolation: 'serializable', retry: 1 });
  });

  if (bare) return;
  check('a connection that dies as it is checked out does not end the process', [2], async (t) => {
    const others = 'FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()';
    const kill = async () =>
      (await t.rival.rows(`SELECT pg_terminate_backend(pid, 5000) ${others} AND state = 'idle'`)).length;
    await kill(); // An ORM may have connected already.
    await sleep(50);
    const connecting = t.relay.holdUntilEnd(/user/); // So "ready" and "terminated" arrive in one read.
    const ended = t.db.run(() => {}).catch(() => {}); // Some drivers connect again.
    await connecting;
    while (!(await kill())) await sleep(5);
    await ended;
    assert.is(await writer(t)(2), 2);
  });
}
