// SQLite's write lock, seen from a second connection to the same file.

import { join } from 'node:path';
import { assert, scratch, test } from '../../../support/index.ts';
import {
  caught,
  connect,
  error,
  failureOf,
  textOf,
  writer,
} from '../../../transaction/conformance/harness.ts';

/** `open(file)` gives the driver, and `Rival` is a database of the same library: those of two share no locks in one process. */
export function locks(name, open, Rival, sync = false) {
  function check(title, body) {
    test(`${name}: ${title}`, async () => {
      const file = join(scratch(), 'spec.db');
      const rival = new Rival(file);
      await rival.exec('PRAGMA busy_timeout = 0; CREATE TABLE items (id integer PRIMARY KEY)');
      const t = connect(await open(file), sync);
      try {
        await body(t, rival);
      } finally {
        await rival.close();
        await t.close();
      }
    });
  }

  check('a transaction has the write lock from its start, and a read-only one has not', async (t, rival) => {
    const takeLock = () => rival.exec('BEGIN IMMEDIATE; ROLLBACK');
    const rivalsError = await t.method(() => caught(takeLock))();
    assert.match(rivalsError.message, /database is locked/);
    await t.db.run(takeLock, { readOnly: true });
    await failureOf(() => writer(t)(1, error));
    await takeLock();
  });

  check('a connection that only reads can run transactions, and goes on refusing writes', async (t) => {
    await t.sql('PRAGMA query_only = ON');
    for (const readOnly of [false, true]) await t.db.run(() => t.sql('SELECT id FROM items'), { readOnly });
    assert.match(textOf(await failureOf(() => t.insert(1))), /readonly/i);
  });

  // On a file, Sequelize opens a connection for each transaction, which has the driver's own busy timeout.
  if (name === 'Sequelize') return;
  check("a BEGIN that finds the database locked gives SQLite's error, and runs nothing", async (t, rival) => {
    await t.sql('PRAGMA busy_timeout = 0');
    await rival.exec('BEGIN IMMEDIATE');
    let runs = 0;
    assert.match(textOf(await failureOf(() => t.db.run(() => runs++))), /database is locked/);
    await rival.exec('ROLLBACK');
    assert.equal([runs, await writer(t)(1), await t.stored()], [0, 1, [1]]);
  });

  check('a COMMIT that a reader blocks is rolled back, and leaves no transaction open', async (t, rival) => {
    await t.sql('PRAGMA busy_timeout = 0');
    await rival.exec('BEGIN; SELECT * FROM items');
    assert.match(textOf(await failureOf(() => writer(t)(1))), /database is locked/);
    await rival.exec('ROLLBACK');
    await t.insert(2);
    await rival.exec('INSERT INTO items VALUES (3)');
    assert.equal(await t.stored(), [2, 3]);
  });
}
