// Transactions, for a cache that has no `transactions` option.

import { use, wrap } from 'decorator-registry';
import { evicts } from 'decorator-registry/cache';
import { transactions } from 'decorator-registry/transaction';
import { assert, gate, sleep } from '../../support/index.ts';
import { byArgs, cachedBy, holding, setUpWith, until } from '../tools.ts';
import { REMOVALS } from './transactions.ts';

const UNDO = new Error('undo');

/** A database of one value, which others see only after a commit. */
function oneValue() {
  const committed = { value: 'old' };
  return transactions({
    client: committed,
    async transaction(work) {
      const own = Object.create(committed);
      await work(own);
      Object.assign(committed, own);
    },
  });
}

const READS = {
  'at once': async (db) => db.current().value,
  'after an await': (db) => sleep(1).then(() => db.current().value),
  'in a lazy thenable': (db) => ({ then: (resolve) => resolve(db.current().value) }),
  'in a joined call': (db) => db.run(() => db.current().value),
};

export function unwired(rule, create) {
  for (const [when, read] of Object.entries(READS)) {
    rule(`a result that used its caller's transaction ${when} is not kept, by any cache`, async () => {
      const db = oneValue();
      const inner = cachedBy(create(), () => read(db));
      const { service } = cachedBy(create(), () => inner.service.run());
      const undone = db.run(async () => {
        db.current().value = 'undone';
        assert.is(await service.run(), 'undone');
        throw UNDO;
      });
      await assert.rejects(undone, UNDO);
      assert.equal([await service.run(), await inner.service.run(), inner.runs()], ['old', 'old', 2]);
    });
  }

  rule("a promise inside a result does not carry a transaction's value to others", async () => {
    const db = oneValue();
    const { service } = setUpWith(create, {}, async () => ({
      later: sleep(5).then(() => db.current().value),
    }));
    const undone = db.run(async () => {
      db.current().value = 'undone';
      throw await (await service.run()).later.then(() => UNDO);
    });
    await assert.rejects(undone, UNDO);
    assert.is(await (await service.run()).later, 'old');
  });

  rule('a caller that joined a run stops waiting for it when it uses its transaction', async () => {
    const db = oneValue();
    const [query, end] = [gate(), gate()];
    const { service, cached } = setUpWith(create, {}, async (_, run) => {
      await query;
      const { value } = db.current();
      return run === 1 ? end.then(() => value) : value;
    });
    const inside = db.run(() => ((db.current().value = 'new'), service.run()));
    await until(() => cached.stats().misses);
    const outside = service.run();
    await until(() => cached.stats().hits);
    query.open();
    assert.is(await outside, 'old');
    end.open();
    assert.is(await inside, 'new');
  });

  rule('a transaction does not wait for a run from outside, which may need its connection', async () => {
    const { began, end, body } = holding(1);
    const { service } = setUpWith(create, {}, body);
    const outside = service.run();
    await began;
    assert.is(await oneValue().run(() => service.run()), 2);
    end.open(1);
    assert.is(await outside, 1);
  });

  rule(
    "a cache that leaves the database alone keeps, shares and hits beside a sibling's queries",
    async () => {
      const db = oneValue();
      const { service } = setUpWith(create, {}, (_, run) => sleep(5, run));
      const querying = async () => (await sleep(1), db.current().value);
      const first = await db.run(() => Promise.all([service.run(), service.run(), querying()]));
      assert.equal([first, await db.run(() => service.run()), await service.run()], [[1, 1, 'old'], 1, 1]);
    },
  );

  rule('a cached method that opens a transaction of its own is kept', async () => {
    const db = oneValue();
    const { service, runs } = setUpWith(create, {}, () =>
      db.run(() => db.current().value, { nested: 'new' }),
    );
    await service.run('outside');
    await db.run(() => service.run('inside'));
    assert.equal([await service.run('outside'), await service.run('inside'), runs()], ['old', 'old', 2]);
  });

  for (const [name, remove] of Object.entries(REMOVALS)) {
    async function setUp(db, options = {}) {
      const subject = setUpWith(create, { tags: byArgs, ...options }, async () => db.current().value);
      await subject.service.run('a');
      return { ...subject, read: () => subject.service.run('a'), drop: () => remove(subject) };
    }

    for (const fails of [false, true]) {
      rule(
        `${name} in a transaction acts at once, and again at a ${fails ? 'rollback' : 'commit'}`,
        async () => {
          const db = oneValue();
          const { read, drop, runs } = await setUp(db);
          const [dropped, refilled] = [gate(), gate()];
          const write = db.run(async () => {
            db.current().value = 'new';
            await drop();
            dropped.open();
            await refilled;
            assert.is(await read(), 'new');
            if (fails) throw UNDO;
          });
          await dropped;
          assert.equal([await read(), await read(), runs()], ['old', 'old', 2]);
          refilled.open();
          await (fails ? assert.rejects(write, UNDO) : write);
          assert.equal([await read(), runs()], [fails ? 'old' : 'new', 4]);
        },
      );
    }

    rule(`${name} in a transaction comes before its hooks, with the option and without`, async () => {
      for (const hasOption of [false, true]) {
        const db = oneValue();
        const { read, drop } = await setUp(db, hasOption ? { transactions: db } : {});
        const seen = [];
        await db.run(async () => {
          for (const add of [db.afterCommit, db.afterEnd]) add(async () => seen.push(await read()));
          db.current().value = 'new';
          await drop();
          await db.outside(read);
        });
        assert.equal(seen, ['new', 'new']);
      }
    });
  }

  rule("a write in a transaction of its own is evicted, although its caller's rolls back", async () => {
    for (const hasOption of [false, true]) {
      const db = oneValue();
      const cached = create(hasOption ? { transactions: db } : {});
      class Values {
        @use(cached)
        async read() {
          return db.current().value;
        }
        @use(evicts(cached), db.transactional({ nested: 'new' }))
        async write() {
          db.current().value = 'new';
        }
      }
      const values = new Values();
      await values.read();
      await assert.rejects(
        db.run(() => values.write().then(() => Promise.reject(UNDO))),
        UNDO,
      );
      assert.is(await values.read(), 'new');
    }
  });

  rule('a removal in a transaction leaves it the other caches', async () => {
    const [evicted, other] = [create(), setUpWith(create)];
    await other.service.run();
    const write = wrap(() => other.service.run(), evicts(evicted));
    assert.equal(await oneValue().run(async () => [await write(), await other.service.run()]), [1, 1]);
  });
}
