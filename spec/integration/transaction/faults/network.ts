// The connection breaks at each step of a transaction.

import { assert, sleep } from '../../../support/index.ts';
import {
  error,
  failureOf,
  fails,
  ONE_CONNECTION,
  textOf,
  writer,
} from '../../../transaction/conformance/harness.ts';

export const BEGIN = /\bbegin\b|start transaction/i;
export const COMMIT = /(?<![a-z_])commit\b(?! and)/i;

/** Writes a row with `retry`, and gives the failure, the number of runs and the hooks that ran. */
export async function observe(t, rest = () => {}) {
  const seen = { runs: 0, hooks: [] };
  async function method() {
    seen.runs++;
    t.db.afterCommit(() => seen.hooks.push('afterCommit'));
    t.db.afterEnd((outcome) => seen.hooks.push(outcome));
    await t.insert(1);
    await rest();
  }
  return [await failureOf(() => t.db.run(method, { retry: 3 })), seen];
}

export function network(check, { name, bare, database }) {
  /** The pool has one connection, so this hangs if that was leaked. A bare client that broke stays broken. */
  const serveNext = (t) => (bare ? t.rival.query('INSERT INTO items VALUES (2)') : writer(t)(2));

  for (const [fault, what, rows] of [
    ['loseAnswer', 'whose answer is lost', [1, 2]],
    ['cut', 'that never arrives', [2]],
  ]) {
    check(`a COMMIT ${what} is TRANSACTION_UNKNOWN, with no hook and no retry`, rows, async (t) => {
      const [failure, seen] = await observe(t, () => void t.relay[fault](COMMIT));
      assert.is(failure.code, 'TRANSACTION_UNKNOWN', textOf(failure));
      assert.match(textOf(failure.cause), /connection|socket|ECONNRESET/i);
      assert.equal(seen, { runs: 1, hooks: ['unknown'] });
      await serveNext(t);
    });
  }

  check("a failed BEGIN gives the driver's error, runs nothing and leaks no connection", [2], async (t) => {
    await t.sql('SELECT 1');
    t.relay.loseAnswer(BEGIN);
    const [failure, seen] = await observe(t);
    assert.match(textOf(failure), /connection|socket|ECONNRESET/i);
    assert.equal([failure.code === 'TRANSACTION_UNKNOWN', seen], [false, { runs: 0, hooks: [] }]);
    await serveNext(t);
  });

  check("a failed ROLLBACK gives the method's error, and leaks no connection", [2], async (t) => {
    const [failure, seen] = await observe(t, () => (t.relay.cut(/rollback/i), Promise.reject(error)));
    assert.is(failure, error);
    assert.equal(seen, { runs: 1, hooks: ['rolled back'] });
    await serveNext(t);
  });

  check('after a swallowed loss of the connection, nothing is kept and the call says so', [2], async (t) => {
    const [failure, seen] = await observe(t, async () => {
      t.relay.cut(/SELECT 7/);
      await failureOf(() => t.sql('SELECT 7'));
      await sleep(20); // Time for a driver that reconnects by itself.
      await failureOf(() => t.insert(3));
    });
    assert.equal(
      [failure.code === 'TRANSACTION_UNKNOWN', seen],
      [false, { runs: 1, hooks: ['rolled back'] }],
    );
    await serveNext(t);
  });

  check("a handle that was kept cannot write in the next call's transaction", [2], async (t) => {
    let kept;
    await t.db.run(() => void (kept = t.db.current()));
    await t.db.run(async () => {
      await failureOf(() => t.query(kept, 'INSERT INTO items VALUES (1)'));
      await t.insert(2);
    });
  });

  // These keep the size of their pool private.
  if (name === 'kysely' || (name === 'Prisma' && database === 'mysql')) return;
  check("on a pool of one, 'new' inside a transaction is refused and does not hang", [], async (t) => {
    await fails(() => t.db.run(() => writer(t, { nested: 'new' })(1)), ONE_CONNECTION);
  });
}
