// MySQL commits by itself at a schema change, and the adapters change its `autocommit`.

import { assert } from '../../../support/index.ts';
import { error, failureOf, fails, SAVEPOINT, writer } from '../../../transaction/conformance/harness.ts';
import { deadlock } from './conflicts.ts';
import { observe } from './network.ts';

const SCHEMA_CHANGE = '/* a migration */ CREATE OR REPLACE TABLE notes (id integer)';

export function mysql(check, { name }) {
  if (name === 'Sequelize' || name === 'TypeORM') {
    check(
      "`readOnly` keeps the ORM's default isolation level",
      [],
      async (t) => {
        await t.rival.query('BEGIN; INSERT INTO items VALUES (1)');
        assert.equal(await t.db.run(() => t.sql('SELECT id FROM items'), { readOnly: true }), [{ id: 1 }]);
        await t.rival.query('ROLLBACK');
      },
      { isolationLevel: 'READ UNCOMMITTED' },
    );
  }

  check('a migration is not told that it was rolled back, in a savepoint either', [1, 2, 3, 4], async (t) => {
    const migrate = (id) => async () => [
      await t.insert(id),
      await t.sql(SCHEMA_CHANGE),
      await t.insert(id + 1),
    ];
    await t.db.run(migrate(1));
    await t.db.run(t.plain(migrate(3), SAVEPOINT));
  });

  check("a failure after a schema change tells hooks 'unknown', and is not retried", [1], async (t) => {
    const [failure, seen] = await observe(t, () => t.sql(SCHEMA_CHANGE).then(() => deadlock(t)));
    assert.match(String(failure.cause ?? failure), /deadlock/i);
    assert.equal(seen, { runs: 1, hooks: ['unknown'] });
  });

  check('a swallowed deadlock after a schema change is TRANSACTION_UNKNOWN', [1], async (t) => {
    const [failure] = await observe(t, () => t.sql(SCHEMA_CHANGE).then(() => failureOf(() => deadlock(t))));
    assert.equal([failure.code, /may have kept part/.test(failure.message)], ['TRANSACTION_UNKNOWN', true]);
  });

  check('words of a schema change in a string do not count as one', [], async (t) => {
    const [, seen] = await observe(t, () =>
      t.sql("SELECT 'a; DROP TABLE b'").then(() => Promise.reject(error)),
    );
    assert.equal(seen.hooks, ['rolled back']);
  });

  check('the connection commits each statement again, after a commit or a rollback', [1, 2, 4], async (t) => {
    await writer(t)(1);
    await t.insert(2);
    await fails(() => writer(t)(3, error), error);
    await t.insert(4);
  });
}
