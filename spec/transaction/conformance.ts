// One suite for every adapter.
//
// `open(index)` gives { adapter, query(client, sql), aborting, breaking?, idle?, create?, rival?, close }:
// `query` returns rows, lazily if the driver does; `aborting` is a statement that fails and makes the database
// give the transaction up; `breaking` one after which a rollback fails; `idle()` whether all connections are back;
// `create(client, id)` writes a row in the driver's own way; `rival()` opens another connection to MySQL.

import { afterAll, assert, beforeAll, test } from '../support/index.ts';
import { client } from './conformance/client.ts';
import { concurrency } from './conformance/concurrency.ts';
import { ends } from './conformance/ends.ts';
import { connect } from './conformance/harness.ts';
import { hooks } from './conformance/hooks.ts';
import { nesting } from './conformance/nesting.ts';
import { options } from './conformance/options.ts';
import { rollbackIf } from './conformance/rollback-if.ts';
import { synchronous } from './conformance/sync.ts';

/**
 * `pooled`: two transactions can be open at once. `single`: the adapter knows that they cannot.
 * `bare`: all queries go over one connection. `hasOptions`: the adapter honours `isolation` and `readOnly`.
 */
export function conformance(name, open, given = {}) {
  const { sync = false, bare = false, single = bare, pooled = !sync && !single } = given;
  const { database = sync ? 'sqlite' : 'postgresql', hasOptions = false } = given;
  const traits = { sync, bare, single, pooled, database };

  const databases = [];
  beforeAll(async () => {
    for (const index of [0, 1]) {
      const { sql } = (databases[index] = connect(await open(index), sync));
      await sql('CREATE TABLE items (id integer PRIMARY KEY)');
      if (database === 'mysql') continue;
      await sql('CREATE TABLE parts (item integer REFERENCES items DEFERRABLE INITIALLY DEFERRED)');
    }
  });
  afterAll(() => Promise.all(databases.map(({ close }) => close())));

  /** A test, and the rows that it must leave in the first database. */
  function check(title, expected, body) {
    test(`${name}: ${title}`, async () => {
      for (const { sql, hookErrors } of databases) {
        await sql('DELETE FROM items');
        hookErrors.length = 0;
      }
      await body(...databases);
      assert.equal(await databases[0].stored(), expected);
      assert.ok(databases[0].idle?.() ?? true, 'A connection is still checked out.');
    });
  }

  for (const part of [ends, nesting, hooks, sync ? synchronous : concurrency]) part(check, traits);
  for (const part of [client, rollbackIf]) part(check, traits);
  if (hasOptions) options(check, traits);
}
