// How a transaction ends.

import { assert, gate, sleep } from '../../support/index.ts';
import { ABORTED, caught, CLOSED, error, failureOf, fails, SAVEPOINT, textOf, writer } from './harness.ts';

export function ends(check, { sync, pooled, database }) {
  check('it commits on return, and is sync only if the driver is', [1], async (t) => {
    const result = writer(t)(1);
    assert.equal([result instanceof Promise, await result], [!sync, 1]);
    assert.is(t.db.current(), t.adapter.client);
  });

  check('it rolls back on an error, and the caller gets that very value', [], async (t) => {
    await fails(() => writer(t)(1, error), error);
    assert.is(await failureOf(() => writer(t)(2, 'text')), 'text');
  });

  check('success is not reported after a swallowed error that aborted the transaction', [], async (t) => {
    const swallowing = t.method(function* () {
      yield t.insert(1);
      yield* caught(() => t.sql(t.aborting));
      try {
        yield t.insert(2);
      } catch {
        // Some drivers refuse it. Where it runs, it must not be committed alone.
      }
      return 'done';
    });
    await fails(swallowing, { ...ABORTED, message: /the database gave up.*Let the error through/ });
  });

  // MySQL has no deferred constraints.
  if (database !== 'mysql') {
    check('a failed commit is reported, and runs no hook', [2], async (t) => {
      const ran = [];
      const dangling = t.method(function* () {
        yield t.insert(1);
        yield t.sql('INSERT INTO parts VALUES (99)');
        t.db.afterCommit(() => ran.push('hook'));
      });
      assert.match(textOf(await failureOf(dangling)), /foreign ?key/i);
      assert.equal([ran, await writer(t)(2)], [[], 2]);
    });
  }

  if (sync || pooled) {
    check("the caller gets the method's error even if the rollback fails", [2], async (t) => {
      const broken = t.method(function* () {
        yield t.insert(1);
        yield sync ? t.sql(t.breaking) : t.sql(t.breaking).catch(() => sleep(20));
        throw error;
      });
      await fails(broken, error);
      await writer(t)(2);
    });
  }

  check('a query that the method only returns runs inside the transaction', [2], async (t) => {
    await t.plain(() => t.insert(2))();
    const outer = t.method(function* () {
      yield t.plain(() => t.insert(1))();
      throw error;
    });
    await fails(outer, error);
  });

  check('work that outlives its transaction is refused', [], async (t) => {
    const over = gate();
    const late = [];
    await t.plain(() => {
      const steps = [
        () => t.insert(1),
        () => t.db.afterCommit(() => {}),
        () => writer(t)(2),
        () => writer(t, SAVEPOINT)(3),
      ];
      late.push(...steps.map((step) => over.then(step)));
    })();
    over.open();
    await Promise.all(late.map((each) => assert.rejects(each, CLOSED)));
  });

  check('two databases never mix', [], async (t, other) => {
    const outer = t.method(function* () {
      yield other.method(function* () {
        yield t.insert(1);
        yield other.insert(2);
      })();
      throw error;
    });
    await fails(outer, error);
    assert.equal(await other.stored(), [2]);
  });

  check('a generator is refused', [], async (t) => {
    await fails(
      t.plain(function* () {
        yield t.insert(1);
      }),
      { code: 'INVALID_TARGET', message: /a generator would run after/ },
    );
  });

  check('run() is transactional() for one callback', [1], async (t) => {
    const result = t.db.run(() => t.insert(1));
    assert.is(result instanceof Promise, !sync);
    await result;
    const failing = t.steps(function* () {
      yield t.insert(2);
      throw error;
    });
    await fails(() => t.db.run(failing), error);
  });

  check("the driver's own way to write takes part", [1], async (t) => {
    const create = t.method(function* (id, thrown) {
      yield t.create ? t.create(t.db.current(), id) : t.insert(id);
      if (thrown) throw thrown;
    });
    await create(1);
    await fails(() => create(2, error), error);
  });
}
