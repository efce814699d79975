// Calls inside a transaction.

import { assert } from '../../support/index.ts';
import { ABORTED, caught, error, fails, SAVEPOINT, writer } from './harness.ts';

export function nesting(check, { pooled }) {
  check('a joined call is kept or rolled back with its caller', [1, 2], async (t) => {
    const outer = t.method(function* (first, thrown) {
      yield writer(t)(first);
      yield writer(t)(first + 1);
      if (thrown) throw thrown;
    });
    await outer(1);
    await fails(() => outer(3, error), error);
  });

  check('a joined call that failed and was caught aborts its caller', [], async (t) => {
    const outer = t.method(function* () {
      yield* caught(() => writer(t)(1, error));
      yield t.insert(2);
    });
    await fails(outer, { ...ABORTED, cause: error, message: /failed and the error was caught.*'savepoint'/ });
  });

  check('a savepoint rolls back alone, at any depth', [1, 2, 5], async (t) => {
    const middle = t.method(function* () {
      yield t.insert(2);
      assert.is(yield* caught(() => writer(t, SAVEPOINT)(3, error)), error);
    }, SAVEPOINT);
    const failing = t.method(function* () {
      yield writer(t, SAVEPOINT)(4);
      yield* caught(() => writer(t)(6, error));
    }, SAVEPOINT);
    await t.method(function* () {
      yield t.insert(1);
      yield middle();
      assert.is((yield* caught(failing)).code, ABORTED.code);
      yield t.insert(5);
    }, SAVEPOINT)();
  });

  check('a savepoint goes when its transaction does', [], async (t) => {
    const outer = t.method(function* () {
      yield writer(t, SAVEPOINT)(1);
      throw error;
    });
    await fails(outer, error);
  });

  check("a savepoint contains the database's own error", [1, 2], async (t) => {
    await t.method(function* () {
      yield t.insert(1);
      yield* caught(() => writer(t, SAVEPOINT)(1));
      yield t.insert(2);
    })();
  });

  if (!pooled) return;
  check("'new' commits by itself, and runs its own hooks", [2], async (t) => {
    const ran = [];
    const fresh = t.plain(() => (t.db.afterCommit(() => ran.push('hook')), t.insert(2)), { nested: 'new' });
    const outer = t.plain(async () => {
      await t.insert(1);
      await fresh();
      assert.equal([ran, await t.stored()], [['hook'], [2]]);
      throw error;
    });
    await fails(outer, error);
  });
}
