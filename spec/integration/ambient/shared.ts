// What `ambient` promises on every ORM.
//
// `open(config)` gives { orm, adapterOf(options), ways, write(id), rows(), own(body, level?), byHand(), close }:
// `ways` are the ways to write a row that name no transaction, `own` is the ORM's transaction with a callback, and
// `byHand` begins one and gives { write, commit, rollBack }.

import { before, decorator } from 'decorator-registry';
import { transactions } from 'decorator-registry/transaction';
import { processWide } from '../../../lib/seams/global.ts';
import { afterAll, assert, beforeAll, gate, test } from '../../support/index.ts';

export const error = new Error('refused');
export const ABORTED = { code: 'TRANSACTION_ABORTED', message: /own transaction had joined it/ };

/** Runs `body` in a transaction that then fails. */
export const rolledBack = (db, body) =>
  assert.rejects(
    db.run(async () => {
      await body();
      throw error;
    }),
    error,
  );

/** Gives `check(title, rows, body, options?)`: a test on a connected `db`, and the rows that it must leave. */
export function checksOn(name, open) {
  let opened;
  beforeAll(async () => (opened = await open()));
  afterAll(() => opened.close());
  return (title, expected, body, options = { ambient: true }) =>
    test(`${name}: ${title}`, async () => {
      await opened.orm.query('DELETE FROM items');
      const errors = [];
      const db = transactions(undefined, { onError: (each) => errors.push(each) });
      using connection = db.connect(opened.adapterOf(options));
      await body({ ...opened, db, connection, errors });
      assert.equal([await opened.rows(), errors], [expected, []]);
    });
}

export function joining(check) {
  check('every way to write joins the open transaction', [], async ({ db, ways, rows }) => {
    for (const [way, write] of Object.entries(ways)) {
      await rolledBack(db, async () => {
        await write(1);
        assert.equal([way, await rows()], [way, [1]]);
      });
      assert.equal([way, await rows()], [way, []]);
    }
  });

  check(
    'queries commit with it, go with a savepoint, and work with none',
    [1, 3, 4],
    async ({ db, write }) => {
      await db.run(async () => {
        await write(1);
        await db.run(() => write(2), { nested: 'savepoint', rollbackIf: () => true });
        await write(3);
      });
      await write(4);
    },
  );

  check('a savepoint that undoes a concurrent query fails the whole', [], async ({ db, write }) => {
    const [begun, written] = [gate(), gate()];
    const savepoint = () =>
      db.run(() => (begun.open(), written), { nested: 'savepoint', rollbackIf: () => true });
    const both = () => Promise.all([savepoint(), begun.then(() => write(1)).then(written.open)]);
    await assert.rejects(db.run(both), { code: ABORTED.code, message: /took concurrent work down/ });
  });

  check("the ORM's own transactions join", [3, 4], async ({ db, own, byHand, write }) => {
    async function both(id) {
      assert.is(await own(() => write(id).then(() => 'result')), 'result');
      const transaction = await byHand();
      await transaction.write(id + 1);
      await transaction.commit();
    }
    await rolledBack(db, () => both(1));
    await db.run(() => both(3));
  });

  check('one that is rolled back or left open fails the whole', [], async ({ db, own, byHand, write }) => {
    const after = (step) => db.run(() => write(1).then(step));
    await assert.rejects(
      after(() => own(() => Promise.reject(error)).catch(() => {})),
      ABORTED,
    );
    await assert.rejects(
      after(async () => (await byHand()).rollBack()),
      ABORTED,
    );
    await assert.rejects(after(byHand), { code: ABORTED.code, message: /halfway/ });
  });

  check('work that outlives its transaction is refused, and a hook is not', [9], async (t) => {
    const ended = gate();
    const late = await t.db.run(() => {
      t.db.afterCommit(() => t.write(9));
      return [...Object.values(t.ways), () => t.own(() => {})].map((write, id) =>
        ended.then(() => write(id)),
      );
    });
    ended.open();
    await Promise.all(late.map((each) => assert.rejects(each, { code: 'TRANSACTION_CLOSED' })));
  });

  check('a cache hears of a query', [], async ({ db, rows }) => {
    let uses = 0;
    await db.run(() => processWide('transactions', {}).current.watch(() => uses++, rows));
    assert.ok(uses > 0);
  });

  check('a disconnect leaves the ORM as it was, once the last transaction has ended', [2], async (t) => {
    const isHooked = () =>
      ['query', 'transaction', 'constructor', 'createQueryRunner'].some((key) => Object.hasOwn(t.orm, key));
    await rolledBack(t.db, async () => {
      t.connection[Symbol.dispose]();
      await t.write(1);
      assert.ok(isHooked());
    });
    assert.ok(!isHooked());
    await t.own(() => {});
    await t.write(2);
  });

  check("a later patch of the ORM's class still runs", [1], async ({ orm, write }) => {
    let calls = 0;
    const key = orm.createQueryRunner ? 'createQueryRunner' : 'query';
    using _ = decorator([Object.getPrototypeOf(orm).constructor, key])
      .set(before(() => void calls++))
      .install();
    await write(1);
    assert.ok(calls > 0);
  });

  check('a bad option is refused', [], ({ adapterOf }) => {
    for (const options of [{ ambient: 'yes' }, { ambeint: true }, true])
      assert.throws(() => adapterOf(options), { code: 'INVALID_ARGUMENT', message: /^adapters\..*ambient/ });
  });
}

export function onPool(check) {
  check("'new' and `outside` leave the transaction", [2, 3, 5], async ({ db, write, own }) => {
    await rolledBack(db, async () => {
      await write(1);
      await db.run(() => write(2), { nested: 'new' });
      await db.outside(() => write(3));
      await db.run(() => write(4), { nested: 'new', rollbackIf: () => true });
      await db.outside(() => own(() => write(5)));
    });
  });

  check('a stricter level is refused before its work runs', [1, 2], async ({ db, own, write }) => {
    await db.run(async () => {
      await assert.rejects(
        own(() => write(3), 'SERIALIZABLE'),
        { code: 'TRANSACTION_MISMATCH' },
      );
      await own(() => write(1), 'READ COMMITTED');
    });
    await db.run(() => own(() => write(2), 'REPEATABLE READ'), { isolation: 'serializable' });
  });

  const even = Array.from({ length: 10 }, (_, i) => 2 * i);
  check('more concurrent calls than connections all end, and never mix', even, async ({ db, write, own }) => {
    const call = (id) => db.run(() => own(() => write(id)), { rollbackIf: () => id % 2 });
    await Promise.all(Array.from({ length: 20 }, (_, id) => call(id)));
  });

  check('a query joins the innermost of two `transactions()`', [2], async ({ db, adapterOf, write }) => {
    const other = transactions();
    using _ = other.connect(adapterOf({ ambient: true }));
    await rolledBack(db, () => write(1).then(() => other.run(() => write(2))));
  });

  check(
    'with no `ambient`, the first query that goes past is reported',
    [1, 2, 3, 4],
    async ({ db, write, writeOn, errors }) => {
      await rolledBack(db, async () => {
        await db.run(() => writeOn(db.current(), 5), { nested: 'savepoint' });
        await db.run(() => writeOn(db.current(), 1), { nested: 'new' });
        await db.outside(() => write(2));
        assert.equal(errors, []);
        await write(3);
        await write(4);
      });
      const [{ message }, ...more] = errors.splice(0);
      assert.match(message, /^run\(\): a query went past.*ambient: true.*ambient: false/);
      assert.equal(more, []);
    },
    {},
  );

  check('with `ambient: false`, it is not', [1], ({ db, write }) => rolledBack(db, () => write(1)), {
    ambient: false,
  });
}

export function onOneConnection(check) {
  check("another flow's query is refused while a transaction holds the connection", [1], async (t) => {
    const [begun, tried] = [gate(), gate()];
    const call = t.db.run(() => t.write(1).then(() => (begun.open(), tried)));
    await begun;
    for (const other of [() => t.write(2), () => t.own(() => {}), t.rows])
      await assert.rejects(other(), { code: 'TRANSACTION_MISMATCH', message: /holds the one connection/ });
    tried.open();
    await call;
  });
}
