// `afterCommit`, `afterEnd` and `inTransaction`.

import { AsyncLocalStorage } from 'node:async_hooks';
import { assert, sleep } from '../../support/index.ts';
import { caught, error, fails, SAVEPOINT } from './harness.ts';

export function hooks(check) {
  check('afterCommit hooks run once, in order, after the outermost commit', [1], async (t) => {
    const ran = [];
    const note = (label) =>
      t.db.afterCommit(() => ran.push(`${label} ${t.db.current() === t.adapter.client}`));
    const noting = (options) =>
      t.method(function* (label, thrown) {
        yield note(label);
        if (thrown) throw thrown;
      }, options);
    await t.method(function* () {
      yield t.insert(1);
      yield noting()('joined');
      yield noting(SAVEPOINT)('kept');
      yield* caught(() => noting(SAVEPOINT)('undone', error));
      assert.equal(ran, []);
    })();
    await fails(() => noting()('rolled back', error), error);
    note('outside');
    assert.equal(ran, ['joined true', 'kept true', 'outside true']);
  });

  check(
    'a failing hook goes to onError, and spoils neither the result nor the other hooks',
    [1],
    async (t) => {
      const ran = [];
      const result = await t.method(function* () {
        yield t.insert(1);
        t.db.afterCommit(() => JSON.parse('{'));
        t.db.afterCommit(() => Promise.reject(error));
        t.db.afterCommit(() => ran.push('last'));
        return 'done';
      })();
      await sleep(1);
      assert.equal(
        [result, ran, t.hookErrors.map((each) => each.name)],
        ['done', ['last'], ['SyntaxError', 'Error']],
      );
    },
  );

  check(
    'afterEnd hooks run once, before afterCommit hooks, with what became of their work',
    [],
    async (t) => {
      const ran = [];
      const note = (label) => t.db.afterEnd((outcome) => ran.push(`${label}: ${outcome}`));
      const noting = t.method(function* (label, thrown) {
        yield note(label);
        if (thrown) throw thrown;
      }, SAVEPOINT);
      const outer = t.method(function* (thrown) {
        t.db.afterCommit(() => ran.push('afterCommit'));
        yield noting('kept');
        yield* caught(() => noting('undone', error));
        assert.equal(ran, []);
        if (thrown) throw thrown;
      });
      await outer();
      assert.equal(ran.splice(0), ['kept: committed', 'undone: rolled back', 'afterCommit']);
      await fails(() => outer(error), error);
      assert.equal(ran.splice(0), ['kept: rolled back', 'undone: rolled back']);
      note('outside');
      assert.equal(ran, ['outside: committed']);
    },
  );

  check(
    'inTransaction() is true in the method, and neither in its hooks nor after its end',
    [],
    async (t, other) => {
      const seen = {};
      let late;
      await t.plain(() => {
        Object.assign(seen, { method: t.db.inTransaction(), other: other.db.inTransaction() });
        t.db.afterEnd(() => (seen.hook = t.db.inTransaction()));
        late = AsyncLocalStorage.bind(t.db.inTransaction);
      })();
      assert.equal({ ...seen, late: late() }, { method: true, other: false, hook: false, late: false });
      assert.is(t.db.inTransaction(), false);
    },
  );

  check('a hook runs in the async context in which it was added', [], async (t) => {
    const tenant = new AsyncLocalStorage();
    const seen = [];
    const note = () => seen.push(tenant.getStore());
    const adding = t.plain(() =>
      tenant.run('added', () => void [t.db.afterEnd(note), t.db.afterCommit(note)]),
    );
    await tenant.run('caller', adding);
    tenant.disable();
    assert.equal(seen, ['added', 'added']);
  });

  check(
    'a hook can use another database, whose transaction ended after it was added',
    [],
    async (t, other) => {
      await t.plain(other.plain(() => t.db.afterCommit(() => other.insert(1))))();
      assert.equal(await other.stored(), [1]);
    },
  );
}
