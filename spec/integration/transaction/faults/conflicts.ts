// Deadlocks with a rival connection, and `retry`.

import { assert, sleep } from '../../../support/index.ts';
import {
  ABORTED,
  error,
  failureOf,
  fails,
  SAVEPOINT,
  textOf,
} from '../../../transaction/conformance/harness.ts';

const DEADLOCK = /deadlock/i;
const lock = (id) => `SELECT id FROM seats WHERE id = ${id} FOR UPDATE`;

/** MariaDB gives up the transaction that has written less, and PostgreSQL the first that looks for a deadlock. */
const TO_WIN = {
  mysql: 'INSERT INTO seats SELECT seq FROM seq_100_to_150',
  postgresql: "SET LOCAL deadlock_timeout = '1min'",
};

/** Fails with a real deadlock, which the open transaction loses. */
export async function deadlock({ rival, server, sql }) {
  await rival.query(`BEGIN; ${TO_WIN[server.database]}; ${lock(2)}`);
  await sql(lock(1));
  const won = rival.query(`${lock(1)}; ROLLBACK`);
  while (!(await server.admin.rows(server.waiting)).length) await sleep(2);
  try {
    await sql(lock(2));
  } finally {
    await won;
  }
}

/** A method that writes the number of its run, and meets `step` in each of its first `times` runs. */
function unlucky(t, times, step = () => deadlock(t)) {
  const seen = { runs: 0, hooks: [] };
  async function method() {
    const run = ++seen.runs;
    t.db.afterCommit(() => seen.hooks.push(`${run} afterCommit`));
    t.db.afterEnd((outcome) => seen.hooks.push(`${run} ${outcome}`));
    await t.insert(run);
    if (run <= times) await step();
    return run;
  }
  return [method, seen];
}

export function conflicts(check) {
  check(
    '`retry` runs the whole call again after a deadlock, and only its last commit hook',
    [3],
    async (t) => {
      const [method, seen] = unlucky(t, 2);
      assert.is(await t.db.run(method, { retry: 2 }), 3);
      assert.equal(seen.hooks, ['1 rolled back', '2 rolled back', '3 committed', '3 afterCommit']);
    },
  );

  check('when the retries are used up, the last error reaches the caller', [], async (t) => {
    const [method, seen] = unlucky(t, Infinity);
    assert.match(textOf(await failureOf(() => t.db.run(method, { retry: 1 }))), DEADLOCK);
    assert.is(seen.runs, 2);
  });

  check("no other error is retried, be it the method's or the database's", [], async (t) => {
    for (const step of [() => Promise.reject(error), () => t.insert(1)]) {
      const [method, seen] = unlucky(t, 1, step);
      await failureOf(() => t.db.run(method, { retry: 3 }));
      assert.is(seen.runs, 1);
    }
  });

  check('only the call that opened the transaction retries', [], async (t) => {
    const [method, seen] = unlucky(t, 1);
    assert.match(textOf(await failureOf(() => t.db.run(t.plain(method, { retry: 3 })))), DEADLOCK);
    assert.is(seen.runs, 1);
  });

  check('a deadlock in a joined call is retried even if it was caught', [2], async (t) => {
    const [method] = unlucky(t, 1, () => t.db.run(() => deadlock(t)).catch(() => t.insert(9)));
    assert.is(await t.db.run(method, { retry: 1 }), 2);
  });

  check('a deadlock that comes out of a savepoint is retried', [2], async (t) => {
    const [method] = unlucky(t, 1, () => t.db.run(() => deadlock(t), SAVEPOINT));
    assert.is(await t.db.run(method, { retry: 1 }), 2);
  });

  check(
    'a deadlock that the method swallows is TRANSACTION_ABORTED, and keeps neither half',
    [],
    async (t) => {
      const [method, seen] = unlucky(t, 1, () =>
        deadlock(t)
          .catch(() => t.insert(9))
          .catch(() => {}),
      );
      await fails(() => t.db.run(method, { retry: 3 }), ABORTED);
      assert.equal(seen, { runs: 1, hooks: ['1 rolled back'] });
    },
  );
}

export function bookings(check, { bare }) {
  if (bare) return;
  const SEATS = [1, 2, 3, 4, 5, 6];

  /** Nothing but the isolation level keeps two calls from selling one seat. */
  async function sellOut(t) {
    await t.rival.query('DROP TABLE IF EXISTS sales; CREATE TABLE sales (seat integer)');
    const mailed = [];
    let runs = 0;
    async function book() {
      runs++;
      const sold = [...(await t.sql('SELECT seat FROM sales'))].map(({ seat }) => seat);
      const seat = SEATS.find((each) => !sold.includes(each));
      if (!seat) return undefined;
      t.db.afterCommit(() => mailed.push(seat));
      await sleep(5);
      await t.sql(`INSERT INTO sales VALUES (${seat})`);
      return seat;
    }
    const buyers = Array.from({ length: 10 }, () => t.db.run(book, { isolation: 'serializable', retry: 50 }));
    const seats = (await Promise.all(buyers)).filter(Boolean);
    const sales = (await t.rival.rows('SELECT seat FROM sales')).map(({ seat }) => seat);
    assert.equal([seats.sort(), sales.sort(), mailed.sort()], [SEATS, SEATS, SEATS]);
    assert.ok(runs > buyers.length, 'No call met a conflict.');
  }

  check('concurrent serializable bookings with `retry` sell each seat once', [], sellOut, { max: 10 });
}
