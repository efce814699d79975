// On a synchronous SQLite, a statement that was prepared at start-up never passes through `current()`.

import { adapters, transactions } from 'decorator-registry/transaction';
import { assert, test } from '../../../support/index.ts';
import { ABORTED } from '../../../transaction/conformance/harness.ts';

function ignoring(step) {
  try {
    step();
  } catch {
    // As a method does that skips the rows which it cannot write.
  }
}

export function preparedStatements(Database) {
  function open(onConflict) {
    const raw = new Database(':memory:');
    raw.exec(`CREATE TABLE items (id integer PRIMARY KEY ON CONFLICT ${onConflict})`);
    const statement = raw.prepare('INSERT INTO items VALUES (?) RETURNING id');
    const inserts = [
      ...['run', 'get', 'all'].map((key) => (id) => statement[key](id)),
      (id) => raw.exec(`INSERT INTO items VALUES (${id})`),
    ];
    const taken = () =>
      raw
        .prepare('DELETE FROM items RETURNING id')
        .all()
        .map(({ id }) => id);
    return { db: transactions(adapters.sqlite(raw)), inserts, taken };
  }

  test("after SQLite's own rollback no statement writes, until the call has ended", () => {
    const { db, inserts, taken } = open('ROLLBACK');
    for (const insert of inserts) {
      assert.throws(() => db.run(() => [1, 1, 2].forEach((id) => ignoring(() => insert(id)))), ABORTED);
      assert.throws(() => db.run(() => (insert(1), ignoring(() => insert(1)), insert(2))), ABORTED);
      assert.throws(() => db.run(() => (insert(1), insert(1))), /UNIQUE/);
      insert(3);
      assert.equal(taken(), [3]);
    }
  });

  test('an error that leaves the transaction open stops nothing, in this database or in another', () => {
    const [{ db, inserts, taken }, other] = [open('ABORT'), open('ROLLBACK')];
    db.run(() => {
      assert.throws(() => other.db.run(() => [1, 1].forEach((id) => other.inserts[0](id))), /UNIQUE/);
      for (const id of [1, 1, 2]) ignoring(() => inserts[0](id));
    });
    assert.equal(taken(), [1, 2]);
  });
}
