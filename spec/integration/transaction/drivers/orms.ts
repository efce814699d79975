// What holds for Sequelize and for Prisma 6, on either server.

import { createNamespace, destroyNamespace } from 'cls-hooked';
import { Sequelize } from 'sequelize';
import { assert } from '../../../support/index.ts';
import {
  ABORTED,
  failureOf,
  fails,
  SAVEPOINT,
  textOf,
  writer,
} from '../../../transaction/conformance/harness.ts';
import { deadlock } from '../faults/conflicts.ts';

export function sequelize(checkWith) {
  const retrying = checkWith({ retry: { max: 2, match: [/deadlock/i], backoffBase: 1 } });
  retrying('its own `retry` hides no deadlock, from the caller or from `retry`', [2], async (t) => {
    assert.match((await failureOf(() => t.db.run(() => deadlock(t)))).message, /deadlock/i);
    let runs = 0;
    await t.db.run(() => t.insert(++runs).then(() => runs === 1 && deadlock(t)), { retry: 1 });
  });

  const nesting = checkWith({ query: { raw: true, nest: true } });
  nesting('a savepoint works whatever the defaults for queries are', [1], async (t) => {
    assert.is(await t.db.run(() => writer(t, SAVEPOINT)(1)), 1);
  });

  checkWith()('under CLS, nothing is kept that follows a caught deadlock', [], async (t) => {
    async function method() {
      const { sequelize: instance } = t.db.current();
      const sql = (text) => instance.query(text);
      await sql('INSERT INTO items VALUES (1)');
      await failureOf(() => deadlock({ ...t, sql }));
      await sql('INSERT INTO items VALUES (2)').catch(() => {});
    }
    Sequelize.useCLS(createNamespace('spec'));
    await fails(() => t.db.run(method), ABORTED).finally(() => {
      delete Sequelize['_cls'];
      destroyNamespace('spec');
    });
  });
}

/** `failing(code)` is SQL after which each insert fails with that code. */
export function prisma6(check, failing, conflicts, undo) {
  for (const code of conflicts) {
    check(`error ${code} is retried, from a model and from a raw query`, [], async (t) => {
      await t.rival.query(failing(code));
      try {
        for (const write of [() => t.create(t.db.current(), 1), () => t.insert(1)]) {
          let runs = 0;
          const failure = await failureOf(() => t.db.run(() => (runs++, write()), { retry: 1 }));
          assert.is(runs, 2, textOf(failure));
        }
      } finally {
        await t.rival.query(undo);
      }
    });
  }
}
