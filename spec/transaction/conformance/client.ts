// `client`, which follows the flow, and `outside`, which leaves it.

import { assert, gate } from '../../support/index.ts';
import { caught, CLOSED, error, fails, SAVEPOINT } from './harness.ts';

const insertOf = (id) => `INSERT INTO items VALUES (${id})`;

/** Writes through `client`, or where the adapter has none to stand for, through `current()`. */
function writerOn({ adapter, db, query, create = (client, id) => query(client, insertOf(id)) }) {
  const { client } = db;
  return (id) => create(adapter.client ? client : db.current(), id);
}

export function client(check, { sync, single, pooled }) {
  check('a kept `client` writes in the transaction of the moment, or in none', [1, 3, 5], async (t) => {
    const write = writerOn(t);
    const method = (options) =>
      t.method(function* (id, thrown) {
        yield write(id);
        if (thrown) throw thrown;
      }, options);
    await method()(1);
    await fails(() => method()(2, error), error);
    await write(3);
    await t.method(function* () {
      yield* caught(() => method(SAVEPOINT)(4, error));
      yield write(5);
    })();
  });

  check('`client` runs plain SQL, unless the adapter has no client', [], async (t) => {
    const method = t.method(function* () {
      yield t.query(t.db.client, insertOf(1));
      assert.is([...(yield t.query(t.db.client, 'SELECT id FROM items'))].length, 1);
      throw error;
    });
    await fails(method, t.adapter.client ? error : { code: 'INVALID_ARGUMENT', message: /has no client/ });
  });

  check('`client` refuses work that outlives its transaction, which `outside` lets go on', [2], async (t) => {
    const write = writerOn(t);
    const ended = gate();
    let late;
    await t.plain(() => {
      late = [ended.then(() => write(1)), ended.then(() => t.db.outside(() => write(2)))];
    })();
    ended.open();
    await Promise.all([assert.rejects(late[0], CLOSED), late[1]]);
  });

  if (sync || single) {
    check('`outside` is refused where the transaction holds the one connection', [1], async (t) => {
      const method = t.plain(() => t.db.outside(() => t.insert(2)));
      await fails(method, { code: 'INVALID_ARGUMENT', message: /^outside\(\): .*one connection/ });
      await t.db.outside(() => t.insert(1));
    });
  }

  if (!pooled) return;
  check('what `outside` writes stays when the transaction is rolled back', [2, 3], async (t, other) => {
    const write = writerOn(t);
    async function audit() {
      await write(2);
      await t.plain(write)(3);
      return [t.db.inTransaction(), other.db.inTransaction(), await t.stored()];
    }
    const method = t.plain(async () => {
      await write(1);
      assert.equal(await t.db.outside(audit), [false, true, [2, 3]]);
      await write(4);
      throw error;
    });
    await fails(other.plain(method), error);
  });

  check('concurrent calls through one `client` never mix', [0, 2, 4], async (t) => {
    const write = writerOn(t);
    const written = Array.from({ length: 6 }, gate);
    const method = t.plain(async (id) => {
      await write(id);
      written[id].open();
      await Promise.all(written);
      if (id % 2) throw error;
    });
    await Promise.allSettled(written.map((_, id) => method(id)));
  });
}
