// The ways past a plain query that the drivers for SQLite have.

import { join } from 'node:path';
import Database from 'better-sqlite3';
import { assert, exec, scratch, test } from '../../../support/index.ts';
import { connect } from '../../../transaction/conformance/harness.ts';
import { ON_SQLITE } from '../../support/drivers/older.ts';
import { ASYNC } from '../../support/drivers/sqlite.ts';
import { nodeOf } from '../../support/programs.ts';
import { preparedStatements } from './prepared.ts';
import { failingAfterQuery, subscribers } from './subscribers.ts';

preparedStatements(Database);

test('the statements of node:sqlite are watched too', () => {
  const { status, output } = exec(nodeOf(24), [
    'spec/run.mjs',
    'spec/integration/transaction/drivers/node-sqlite.ts',
  ]);
  assert.is(status, 0, output);
});

for (const [name, open] of Object.entries({ 'TypeORM 1': ASYNC.TypeORM, ...ON_SQLITE })) {
  const check = (title, expected, body) =>
    test(`${name}: ${title}`, async () => {
      const file = join(scratch(), 'spec.db');
      const t = connect(await open(file));
      await t.sql('CREATE TABLE items (id integer PRIMARY KEY)');
      await body(t).finally(t.close);
      const reader = new Database(file);
      assert.equal(reader.prepare('SELECT id FROM items ORDER BY id').pluck().all(), expected);
      reader.close();
    });
  subscribers(check, { database: 'sqlite', aborting: 'INSERT OR ROLLBACK INTO items VALUES (1)' });
  if (name === 'TypeORM 1') failingAfterQuery(check, 'unknown');
}
