// The ways past a plain query that the drivers for SQLite have.

import { join } from 'node:path';
import Database from 'better-sqlite3';
import { sql } from 'kysely';
import { assert, exec, scratch, test } from '../../../support/index.ts';
import { connect } from '../../../transaction/conformance/harness.ts';
import { ON_SQLITE } from '../../support/drivers/older.ts';
import { ASYNC } from '../../support/drivers/sqlite.ts';
import { nodeOf } from '../../support/programs.ts';
import { preparedStatements } from './prepared.ts';
import { cursors, ROWS } from './readers.ts';
import { failingAfterQuery, subscribers } from './subscribers.ts';

preparedStatements(Database);

test('the statements of node:sqlite are watched too', () => {
  const { status, output } = exec(nodeOf(24), [
    'spec/run.mjs',
    'spec/integration/transaction/drivers/node-sqlite.ts',
  ]);
  assert.is(status, 0, output);
});

const checkOn = (name, open) => (title, expected, body) =>
  test(`${name}: ${title}`, async () => {
    const file = join(scratch(), 'spec.db');
    const t = connect(await open(file));
    await t.sql('CREATE TABLE items (id integer PRIMARY KEY)');
    await body(t).finally(t.close);
    const reader = new Database(file);
    assert.equal(reader.prepare('SELECT id FROM items ORDER BY id').pluck().all(), expected);
    reader.close();
  });

for (const [name, open] of Object.entries({ 'TypeORM 1': ASYNC.TypeORM, ...ON_SQLITE }))
  subscribers(checkOn(name, open), {
    database: 'sqlite',
    aborting: 'INSERT OR ROLLBACK INTO items VALUES (1)',
  });
failingAfterQuery(checkOn('TypeORM 1', ASYNC.TypeORM), 'unknown');

const SERIES = `(WITH RECURSIVE s (id) AS (SELECT 1 UNION SELECT id + 1 FROM s LIMIT ${ROWS}) SELECT id FROM s)`;
// better-sqlite3 refuses a statement while a cursor is open, where a server's driver waits.
cursors(
  checkOn('kysely', ASYNC.kysely),
  (trx) => trx.selectFrom(sql.raw(SERIES).as('s')).selectAll().stream(),
  { canWait: false },
);
