// What holds on an asynchronous driver alone.

import { AsyncLocalStorage } from 'node:async_hooks';
import { assert, gate, sleep } from '../../support/index.ts';
import { ABORTED, error, fails, ONE_CONNECTION, SAVEPOINT, writer } from './harness.ts';

export function concurrency(check, { database, single, bare }) {
  check('sibling savepoints started at once take turns', [1, 3, 5], async (t) => {
    const slow = t.plain(async (id) => {
      await t.insert(id);
      await sleep(6 - id);
      if (id % 2 === 0) throw error;
    }, SAVEPOINT);
    const outcomes = await t.plain(() => Promise.allSettled([1, 2, 3, 4, 5].map((id) => slow(id))))();
    assert.equal(
      outcomes.map(({ reason }) => reason),
      [undefined, error, undefined, error, undefined],
    );
  });

  // The other databases give up the whole transaction.
  if (database === 'postgresql') {
    check('a swallowed error aborts only the savepoint that it happened in', [2], async (t) => {
      const swallowing = t.plain(
        () =>
          t
            .insert(1)
            .then(() => t.sql(t.aborting))
            .catch(() => {}),
        SAVEPOINT,
      );
      await t.plain(() => assert.rejects(swallowing(), ABORTED).then(() => t.insert(2)))();
    });
  } else {
    check('a savepoint cannot contain an error that ends the transaction', [], async (t) => {
      const aborting = t.plain(() => t.insert(1).then(() => t.sql(t.aborting)), SAVEPOINT);
      await fails(
        t.plain(() =>
          aborting()
            .catch(() => t.insert(2))
            .catch(() => {}),
        ),
        ABORTED,
      );
    });
  }

  check('success is not reported when a savepoint took concurrent work down with it', [], async (t) => {
    const [inside, written] = [gate(), gate()];
    const failing = t.plain(() => (inside.open(), written.then(() => Promise.reject(error))), SAVEPOINT);
    const outer = t.plain(() =>
      Promise.allSettled([failing(), inside.then(() => t.insert(1)).then(written.open)]),
    );
    await fails(outer, { ...ABORTED, message: /took concurrent work down/ });
  });

  for (const nested of ['join', 'savepoint']) {
    check(`half of a nested call is never committed (${nested})`, [], async (t) => {
      const [half, over] = [gate(), gate()];
      const inner = t.plain(async () => (await t.insert(1), half.open(), await over, 'done'), { nested });
      let pending;
      await fails(
        t.plain(() => ((pending = inner()), half)),
        { ...ABORTED, message: /halfway through\. Await/ },
      );
      over.open();
      await assert.rejects(pending, ABORTED);
    });
  }

  check('concurrent calls never mix', [0, 2, 4, 6], async (t) => {
    const slow = t.plain(async (id) => {
      await sleep(id % 3);
      await t.insert(id);
      if (id % 2) throw error;
    });
    await Promise.allSettled(Array.from({ length: 8 }, (_, id) => slow(id)));
  });

  check('calls and savepoints that wait for their turn keep their own async context', [], async (t) => {
    const tenant = new AsyncLocalStorage();
    const whose = t.plain(() => t.sql('SELECT 1').then(() => tenant.getStore()), SAVEPOINT);
    const tenants = Array.from({ length: 12 }, (_, index) => index); // More than any pool holds.
    const all = () => Promise.all(tenants.map((each) => tenant.run(each, whose)));
    assert.equal([await all(), await t.db.run(all)], [tenants, tenants]);
    tenant.disable();
  });

  check('the caller waits for hooks, which run one after another', [], async (t) => {
    const ran = [];
    const adding = t.plain((thrown) => {
      t.db.afterCommit(() => sleep(1).then(() => ran.push('afterCommit')));
      t.db.afterEnd((outcome) => sleep(10).then(() => ran.push(outcome)));
      if (thrown) throw thrown;
    });
    await adding();
    await fails(() => adding(error), error);
    assert.equal(ran, ['committed', 'afterCommit', 'rolled back']);
  });

  check('a hook can open a transaction of its own', [1], async (t) => {
    await t.db.run(() => t.db.afterCommit(() => writer(t)(1)));
    assert.equal(t.hookErrors, []);
  });

  if (single) {
    check("with one connection, 'new' opens a transaction, but not inside another", [1], async (t) => {
      const fresh = writer(t, { nested: 'new' });
      await fresh(1);
      await fails(
        t.plain(() => fresh(2)),
        ONE_CONNECTION,
      );
    });
  }

  if (!bare) return;
  check(
    'current() from another flow is refused while a transaction holds the bare client',
    [1, 2],
    async (t) => {
      const [inside, done] = [gate(), gate()];
      const open = t.db.run(() =>
        t
          .insert(1)
          .then(inside.open)
          .then(() => done),
      );
      await inside;
      assert.throws(t.db.current, { code: 'TRANSACTION_MISMATCH', message: /would join it.*use a pool/ });
      done.open();
      await open;
      await t.insert(2);
    },
  );

  check('a query that was started before a transaction does not land in it', [1], async (t) => {
    const before = t.insert(1).then(() => {});
    await fails(() => writer(t)(2, error), error);
    await before;
  });
}
