// What TypeORM's subscribers send around the end of a transaction.

import { assert } from '../../../support/index.ts';
import { ABORTED, error, failureOf, fails, writer } from '../../../transaction/conformance/harness.ts';

/** Subscribes for the first such event. */
function once({ dataSource }, event, listener) {
  let calls = 0;
  dataSource.subscribers.push({ [event]: (given) => (calls++ ? undefined : listener(given)) });
}

export function subscribers(check, { database, aborting }) {
  check('a save() after the commit is kept, and so are later writes', [1, 2, 3], async (t) => {
    once(t, 'afterTransactionCommit', ({ manager }) => t.create(manager, 2));
    await writer(t)(1);
    await t.insert(3);
    assert.equal(t.hookErrors, []);
  });

  check('a save() after the rollback is kept, and is not taken for a commit', [2, 3], async (t) => {
    once(t, 'afterTransactionRollback', ({ manager }) => t.create(manager, 2));
    const outcomes = [];
    const method = () => (t.db.afterEnd((outcome) => outcomes.push(outcome)), writer(t)(1, error));
    await fails(() => t.db.run(method), error);
    await t.insert(3);
    assert.equal(outcomes, ['rolled back']);
  });

  check('a transaction that fails after the commit goes to onError, and keeps nothing', [1, 3], async (t) => {
    const failing = (manager) => t.create(manager, 2).then(() => Promise.reject(error));
    once(t, 'afterTransactionCommit', ({ manager }) => manager.transaction(failing));
    await writer(t)(1);
    await t.insert(3);
    assert.equal(t.hookErrors, [error]);
  });

  check('a write before the commit is part of the transaction, and is made once', [1, 2], async (t) => {
    let calls = 0;
    t.dataSource.subscribers.push({
      beforeTransactionCommit: ({ manager }) => (calls++, t.create(manager, 2)),
    });
    await writer(t)(1);
    assert.is(calls, 1);
  });

  check('an error before the commit rolls back, and reaches the caller', [], async (t) => {
    once(t, 'beforeTransactionCommit', () => Promise.reject(error));
    await fails(() => writer(t)(1), error);
  });

  check('a caught error that ends the transaction just before the commit is no success', [], async (t) => {
    once(t, 'beforeTransactionCommit', ({ manager }) => failureOf(() => manager.query(aborting)));
    await fails(() => writer(t)(1), ABORTED);
  });

  if (database !== 'postgresql') {
    check('a caught error that the database lives with does not stop the commit', [1], async (t) => {
      once(t, 'beforeTransactionCommit', ({ manager }) => failureOf(() => manager.insert('Item', { id: 1 })));
      assert.is(await writer(t)(1), 1);
    });
  }

  check('a nested transaction that was left open does not stop the commit', [1, 2], async (t) => {
    await t.db.run(() =>
      t.db
        .current()
        .queryRunner.startTransaction()
        .then(() => t.insert(1)),
    );
    await t.insert(2);
    assert.is(t.dataSource.createQueryRunner().isTransactionActive, false);
  });
}

/** For the drivers that wait for that subscriber. */
export function failingAfterQuery(check, outcome) {
  check('an error of afterQuery at the COMMIT is not taken for a rollback', [1], async (t) => {
    t.dataSource.subscribers.push({ afterQuery: ({ query }) => query === 'COMMIT' && Promise.reject(error) });
    const outcomes = [];
    const method = () => (t.db.afterEnd((told) => outcomes.push(told)), t.insert(1));
    await Promise.allSettled([t.db.run(method)]);
    assert.equal(outcomes, [outcome]);
  });
}
