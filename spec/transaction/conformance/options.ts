// `isolation` and `readOnly`.

import { assert } from '../../support/index.ts';
import { caught, error, failureOf, fails, SAVEPOINT, textOf, writer } from './harness.ts';

const LEVELS = ['read uncommitted', 'read committed', 'repeatable read', 'serializable'];
const READ_ONLY = /read.?only/i;

/** MariaDB does not say what level a transaction has, so this finds out from what it sees of a rival. */
async function levelOnMysql(t) {
  const count = async () => [...(await t.sql('SELECT id FROM items'))].length;
  await count();
  const rival = await t.rival();
  try {
    await rival.query('SET innodb_lock_wait_timeout = 0; BEGIN');
    const isLocked = await rival.query('INSERT INTO items VALUES (1)').then(
      () => false,
      ({ code }) => code === 'ER_LOCK_WAIT_TIMEOUT',
    );
    if (isLocked) return 'serializable';
    if (await count()) return 'read uncommitted';
    await rival.query('COMMIT');
    const isSeen = await count();
    await rival.query('DELETE FROM items');
    return isSeen ? 'read committed' : 'repeatable read';
  } finally {
    await rival.query('ROLLBACK');
    await rival.end();
  }
}

const levelOnPostgres = async (t) => (await t.sql('SHOW transaction_isolation'))[0].transaction_isolation;

function isolation(check, { database, pooled }) {
  const [levelOf, standard] =
    database === 'mysql' ? [levelOnMysql, 'repeatable read'] : [levelOnPostgres, 'read committed'];

  check('`isolation` sets the level of that transaction alone, with `readOnly` too', [], async (t) => {
    const level = (options) => t.db.run(() => levelOf(t), options);
    for (const each of LEVELS) {
      assert.is(await level({ isolation: each }), each);
      assert.is(await level({ isolation: each, readOnly: true }), each);
      assert.is(await level(), standard);
    }
  });

  check('a call refuses to join a weaker transaction before it runs, and spoils nothing', [1], async (t) => {
    const mismatch = { code: 'TRANSACTION_MISMATCH', message: /needs 'repeatable read'.*a 'read committed'/ };
    await t.db.run(async () => {
      for (const nested of ['join', 'savepoint'])
        await assert.rejects(writer(t, { nested, isolation: 'repeatable read' })(2), mismatch);
      await writer(t, { isolation: 'read committed' })(1);
    });
  });

  check('a call joins a transaction that is as strong or stronger', [0, 1, 2, 3], async (t) => {
    const all = t.method(function* () {
      for (const [id, each] of LEVELS.entries()) yield writer(t, { isolation: each })(id);
    }, SAVEPOINT);
    await t.db.run(all, { isolation: 'serializable' });
  });

  if (!pooled) return;
  check("'new' has a level and a mode of its own", [1], async (t) => {
    const options = { nested: 'new', isolation: 'serializable' };
    const fresh = async () => [await t.db.run(() => levelOf(t), options), await writer(t, options)(1)];
    assert.equal(await t.db.run(fresh, { readOnly: true }), ['serializable', 1]);
  });
}

export function options(check, traits) {
  if (traits.database === 'sqlite') {
    check('every level is met as it is, so none mismatches', [1], async (t) => {
      const outer = () => writer(t, { isolation: 'serializable' })(1);
      assert.is(await t.db.run(outer, { isolation: 'read uncommitted' }), 1);
    });
  } else isolation(check, traits);

  check('with `readOnly` the database refuses writes, in that transaction alone', [2, 3, 4], async (t) => {
    assert.match(textOf(await failureOf(() => writer(t, { readOnly: true })(1))), READ_ONLY);
    await t.insert(2);
    assert.equal([...(await t.db.run(() => t.sql('SELECT id FROM items'), { readOnly: true }))].length, 1);
    await t.insert(3);
    await writer(t)(4);
  });

  check('a call that joins takes the mode of the open transaction', [1, 2], async (t) => {
    await t.method(function* () {
      yield writer(t, { readOnly: true })(1);
      yield t.insert(2);
    })();
    const reader = t.method(
      function* () {
        assert.match(textOf(yield* caught(() => writer(t, { readOnly: false })(3))), READ_ONLY);
        throw error;
      },
      { readOnly: true },
    );
    await fails(reader, error);
  });
}
