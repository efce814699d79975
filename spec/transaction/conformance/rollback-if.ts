// Errors that are returned.

import { assert } from '../../support/index.ts';
import { ABORTED, error, fails, SAVEPOINT, writer } from './harness.ts';

const ODD = { rollbackIf: (id) => id % 2 };

export function rollbackIf(check, { sync }) {
  check('`rollbackIf` rolls back, and the caller gets the result', [2], async (t) => {
    const told = [];
    const method = t.method(function* (id) {
      t.db.afterEnd((outcome) => told.push(outcome));
      t.db.afterCommit(() => told.push(id));
      return yield writer(t)(id);
    }, ODD);
    const first = method(1);
    assert.equal([sync ? first : await first, await method(2)], [1, 2]);
    assert.equal([told, t.hookErrors], [['rolled back', 'committed', 2], []]);
  });

  check('`rollbackIf` undoes a savepoint alone', [2, 4], async (t) => {
    const inner = writer(t, { ...ODD, ...SAVEPOINT });
    await t.method(function* () {
      assert.equal([yield inner(2), yield inner(3), yield inner(4)], [2, 3, 4]);
    })();
  });

  check('`rollbackIf` of a joined call fails the whole, which may have one of its own', [], async (t) => {
    function* body() {
      yield t.insert(2);
      assert.is(yield writer(t, ODD)(1), 1);
      return 3;
    }
    await fails(t.method(body), { ...ABORTED, cause: 1, message: /`rollbackIf` of Object\.run held/ });
    await fails(t.method(body, { rollbackIf: () => false }), ABORTED);
    assert.is(await t.method(body, ODD)(), 3);
  });

  check('what `rollbackIf` throws rolls back too', [], async (t) => {
    function refuse() {
      throw error;
    }
    await fails(() => writer(t, { rollbackIf: refuse })(1), error);
  });

  if (sync) {
    check('a `rollbackIf` that gives a promise is refused', [], async (t) => {
      assert.throws(() => writer(t, { rollbackIf: async () => false }), { code: 'INVALID_ARGUMENT' });
      const method = writer(t, { rollbackIf: () => Promise.resolve(false) });
      assert.throws(() => method(1), { code: 'ASYNC_IN_SYNC_TRANSACTION', message: /rollbackIf/ });
    });
  } else {
    check('`rollbackIf` is awaited, inside the transaction', [1], async (t) => {
      const isCrowded = async () => [...(await t.sql('SELECT id FROM items'))].length > 1;
      const method = writer(t, { rollbackIf: isCrowded });
      assert.equal([await method(1), await method(2)], [1, 2]);
    });
  }
}
