// One suite for every adapter. Methods are written as generators, so that it serves sync and async drivers.
//
// `open()` gives { adapter, query(client, sql), aborting, breaking?, idle?, close }:
// `query` returns rows, lazily if the driver does; `aborting` is a statement that fails and makes the database
// give the transaction up; `breaking` one after which a rollback fails; `idle()` whether all connections are back.

import { wrap } from 'decorator-registry';
import { transactions } from 'decorator-registry/transaction';
import { afterAll, assert, beforeAll, gate, sleep, test } from '../support/index.ts';

const error = new Error('refused');
const ABORTED = { code: 'TRANSACTION_ABORTED' };
const CLOSED = {
  code: 'TRANSACTION_CLOSED',
  message: /Object\.run: its transaction is over.*Await that work/,
};
const SAVEPOINT = { nested: 'savepoint' };

function runSync(steps) {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value);
  return step.value;
}

async function runAsync(steps) {
  let step = steps.next();
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (value) => steps.next(value),
      (thrown) => steps.throw(thrown),
    );
  }
  return step.value;
}

/** Runs a step, and gives its error instead of throwing it. */
function* caught(step) {
  try {
    yield step();
  } catch (thrown) {
    return thrown;
  }
  throw new Error('The step did not fail.');
}

function connect(driver, sync) {
  const hookErrors = [];
  const db = transactions(driver.adapter, { onError: (thrown) => hookErrors.push(thrown) });
  const sql = (text) => driver.query(db.current(), text);
  const plain = (run, options) => wrap({ run }, db.transactional(options)).run;
  return {
    ...driver,
    db,
    hookErrors,
    sql,
    plain,
    method: (body, options) => plain((...args) => (sync ? runSync : runAsync)(body(...args)), options),
    insert: (id) => sql(`INSERT INTO items VALUES (${id})`),
    stored: async () =>
      [...(await driver.query(driver.adapter.client, 'SELECT id FROM items ORDER BY id'))].map(
        ({ id }) => id,
      ),
  };
}

export function conformance(name, open, { sync = false, pooled = !sync } = {}) {
  const databases = [];
  beforeAll(async () => {
    for (const index of [0, 1]) {
      const { sql } = (databases[index] = connect(await open(index), sync));
      await sql('CREATE TABLE items (id integer PRIMARY KEY)');
      await sql('CREATE TABLE parts (item integer REFERENCES items DEFERRABLE INITIALLY DEFERRED)');
    }
  });
  afterAll(() => Promise.all(databases.map(({ close }) => close())));

  /** A test, and the rows that it must leave in the first database. */
  function check(title, expected, body) {
    test(`${name}: ${title}`, async () => {
      for (const { sql } of databases) await sql('DELETE FROM items');
      await body(...databases);
      assert.equal(await databases[0].stored(), expected);
      assert.ok(databases[0].idle?.() ?? true, 'A connection is still checked out.');
    });
  }
  const fails = (call, expected) => assert.rejects((async () => call())(), expected);

  /** A method that inserts a row, and then throws if it is told to. */
  const writer = ({ method, insert }, options) =>
    method(function* (id, thrown) {
      yield insert(id);
      if (thrown) throw thrown;
      return id;
    }, options);

  check('it commits on return, and is sync only if the driver is', [1], async (t) => {
    const result = writer(t)(1);
    assert.equal([result instanceof Promise, await result], [!sync, 1]);
    assert.is(t.db.current(), t.adapter.client);
  });

  check('it rolls back on an error, and the caller gets that very value', [], async (t) => {
    await fails(() => writer(t)(1, error), error);
    const [outcome] = await Promise.allSettled([(async () => writer(t)(2, 'text'))()]);
    assert.is(outcome.reason, 'text');
  });

  check('a joined call is kept or rolled back with its caller', [1, 2], async (t) => {
    const outer = t.method(function* (first, thrown) {
      yield writer(t)(first);
      yield writer(t)(first + 1);
      if (thrown) throw thrown;
    });
    await outer(1);
    await fails(() => outer(3, error), error);
  });

  check('a joined call that failed and was caught aborts its caller', [], async (t) => {
    const outer = t.method(function* () {
      yield* caught(() => writer(t)(1, error));
      yield t.insert(2);
    });
    await fails(outer, { ...ABORTED, cause: error, message: /failed and the error was caught.*'savepoint'/ });
  });

  check('a savepoint rolls back alone, at any depth', [1, 2, 5], async (t) => {
    const middle = t.method(function* () {
      yield t.insert(2);
      assert.is(yield* caught(() => writer(t, SAVEPOINT)(3, error)), error);
    }, SAVEPOINT);
    const failing = t.method(function* () {
      yield writer(t, SAVEPOINT)(4);
      yield* caught(() => writer(t)(6, error));
    }, SAVEPOINT);
    await t.method(function* () {
      yield t.insert(1);
      yield middle();
      assert.is((yield* caught(failing)).code, ABORTED.code);
      yield t.insert(5);
    }, SAVEPOINT)();
  });

  check('a savepoint goes when its transaction does', [], async (t) => {
    const outer = t.method(function* () {
      yield writer(t, SAVEPOINT)(1);
      throw error;
    });
    await fails(outer, error);
  });

  check("a savepoint contains the database's own error", [1, 2], async (t) => {
    await t.method(function* () {
      yield t.insert(1);
      yield* caught(() => writer(t, SAVEPOINT)(1));
      yield t.insert(2);
    })();
  });

  check('success is not reported after a swallowed error that aborted the transaction', [], async (t) => {
    const swallowing = t.method(function* () {
      yield t.insert(1);
      yield* caught(() => t.sql(t.aborting));
      yield* caught(() => t.insert(2));
      return 'done';
    });
    await fails(swallowing, { ...ABORTED, message: /the database gave up.*Let the error through/ });
  });

  check('a failed commit is reported, and runs no hook', [2], async (t) => {
    const ran = [];
    const dangling = t.method(function* () {
      yield t.insert(1);
      yield t.sql('INSERT INTO parts VALUES (99)');
      t.db.afterCommit(() => ran.push('hook'));
    });
    const [{ reason }] = await Promise.allSettled([(async () => dangling())()]);
    assert.match(String(reason.cause ?? reason), /foreign key/i);
    assert.equal([ran, await writer(t)(2)], [[], 2]);
  });

  if (sync || pooled) {
    check("the caller gets the method's error even if the rollback fails", [2], async (t) => {
      const broken = t.method(function* () {
        yield t.insert(1);
        yield sync ? t.sql(t.breaking) : t.sql(t.breaking).catch(() => sleep(20));
        throw error;
      });
      await fails(broken, error);
      await writer(t)(2);
    });
  }

  check('afterCommit hooks run once, in order, after the outermost commit', [1], async (t) => {
    const ran = [];
    const note = (label) =>
      t.db.afterCommit(() => ran.push(`${label} ${t.db.current() === t.adapter.client}`));
    const noting = (options) =>
      t.method(function* (label, thrown) {
        yield note(label);
        if (thrown) throw thrown;
      }, options);
    await t.method(function* () {
      yield t.insert(1);
      yield noting()('joined');
      yield noting(SAVEPOINT)('kept');
      yield* caught(() => noting(SAVEPOINT)('undone', error));
      assert.equal(ran, []);
    })();
    await fails(() => noting()('rolled back', error), error);
    note('outside');
    assert.equal(ran, ['joined true', 'kept true', 'outside true']);
  });

  check(
    'a failing hook goes to onError, and spoils neither the result nor the other hooks',
    [1],
    async (t) => {
      const ran = [];
      const result = await t.method(function* () {
        yield t.insert(1);
        t.db.afterCommit(() => JSON.parse('{'));
        t.db.afterCommit(() => Promise.reject(error));
        t.db.afterCommit(() => ran.push('last'));
        return 'done';
      })();
      await sleep(1);
      assert.equal(
        [result, ran, t.hookErrors.map((each) => each.name)],
        ['done', ['last'], ['SyntaxError', 'Error']],
      );
    },
  );

  check('a query that the method only returns runs inside the transaction', [2], async (t) => {
    await t.plain(() => t.insert(2))();
    const outer = t.method(function* () {
      yield t.plain(() => t.insert(1))();
      throw error;
    });
    await fails(outer, error);
  });

  check('work that outlives its transaction is refused', [], async (t) => {
    const over = gate();
    const late = [];
    await t.plain(() => {
      const steps = [
        () => t.insert(1),
        () => t.db.afterCommit(() => {}),
        () => writer(t)(2),
        () => writer(t, SAVEPOINT)(3),
      ];
      late.push(...steps.map((step) => over.then(step)));
    })();
    over.open();
    await Promise.all(late.map((each) => assert.rejects(each, CLOSED)));
  });

  check('two databases never mix', [], async (t, other) => {
    const outer = t.method(function* () {
      yield other.method(function* () {
        yield t.insert(1);
        yield other.insert(2);
      })();
      throw error;
    });
    await fails(outer, error);
    assert.equal(await other.stored(), [2]);
  });

  check('a generator is refused', [], async (t) => {
    await fails(
      t.plain(function* () {
        yield t.insert(1);
      }),
      { code: 'INVALID_TARGET', message: /a generator would run after/ },
    );
  });

  if (sync) {
    check('an async method is refused, and writes nothing', [], async (t) => {
      const refused = { code: 'ASYNC_IN_SYNC_TRANSACTION', message: /the method is async.*Make it sync/ };
      const escaping = async () => [t.insert(1), await sleep(1), t.insert(2)];
      assert.throws(t.plain(escaping), refused);
      assert.throws(
        t.plain(() => escaping()),
        refused,
      );
      await sleep(10);
    });

    check("'new' opens a transaction, but not inside another", [1], (t) => {
      const fresh = writer(t, { nested: 'new' });
      fresh(1);
      assert.throws(
        t.plain(() => fresh(2)),
        { code: 'INVALID_ARGUMENT', message: /one connection.*'savepoint'/ },
      );
    });
    return;
  }

  check('sibling savepoints started at once take turns', [1, 3, 5], async (t) => {
    const slow = t.plain(async (id) => {
      await t.insert(id);
      await sleep(6 - id);
      if (id % 2 === 0) throw error;
    }, SAVEPOINT);
    const outcomes = await t.plain(() => Promise.allSettled([1, 2, 3, 4, 5].map((id) => slow(id))))();
    assert.equal(
      outcomes.map(({ reason }) => reason),
      [undefined, error, undefined, error, undefined],
    );
  });

  check('a swallowed error aborts only the savepoint that it happened in', [2], async (t) => {
    const swallowing = t.plain(
      () =>
        t
          .insert(1)
          .then(() => t.sql(t.aborting))
          .catch(() => {}),
      SAVEPOINT,
    );
    await t.plain(() => assert.rejects(swallowing(), ABORTED).then(() => t.insert(2)))();
  });

  check('success is not reported when a savepoint took concurrent work down with it', [], async (t) => {
    const [inside, written] = [gate(), gate()];
    const failing = t.plain(() => (inside.open(), written.then(() => Promise.reject(error))), SAVEPOINT);
    const outer = t.plain(() =>
      Promise.allSettled([failing(), inside.then(() => t.insert(1)).then(written.open)]),
    );
    await fails(outer, { ...ABORTED, message: /took concurrent work down/ });
  });

  for (const nested of ['join', 'savepoint']) {
    check(`half of a nested call is never committed (${nested})`, [], async (t) => {
      const [half, over] = [gate(), gate()];
      const inner = t.plain(async () => (await t.insert(1), half.open(), await over, 'done'), { nested });
      let pending;
      await fails(
        t.plain(() => ((pending = inner()), half)),
        { ...ABORTED, message: /halfway through\. Await/ },
      );
      over.open();
      await assert.rejects(pending, ABORTED);
    });
  }

  check('concurrent calls never mix', [0, 2, 4, 6], async (t) => {
    const slow = t.plain(async (id) => {
      await sleep(id % 3);
      await t.insert(id);
      if (id % 2) throw error;
    });
    await Promise.allSettled(Array.from({ length: 8 }, (_, id) => slow(id)));
  });

  if (!pooled) return;
  check("'new' commits by itself, and runs its own hooks", [2], async (t) => {
    const ran = [];
    const fresh = t.plain(() => (t.db.afterCommit(() => ran.push('hook')), t.insert(2)), { nested: 'new' });
    const outer = t.plain(async () => {
      await t.insert(1);
      await fresh();
      assert.equal([ran, await t.stored()], [['hook'], [2]]);
      throw error;
    });
    await fails(outer, error);
  });
}
