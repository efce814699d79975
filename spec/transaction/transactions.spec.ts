import { decorator, use } from 'decorator-registry';
import { adapters, transactions } from 'decorator-registry/transaction';
import { assert, errorsLoggedBy, sleep, test } from '../support/index.ts';

/** The least that an adapter can be. */
const minimal = { client: 'outside', transaction: (work) => work('inside') };

const unreachable = () => Promise.reject(new Error('The work ran.'));

test('what is off is refused when it is made', () => {
  const refused = (action, message) => assert.throws(action, { code: 'INVALID_ARGUMENT', message });
  refused(() => transactions({ connect() {} }), /expected an adapter, got an object\. Pass adapters\.pg/);
  refused(() => transactions(minimal, { onError: 5 }), /`onError` must be a function/);
  refused(
    () => transactions(minimal).transactional({ nested: 'nested' }),
    /'join', 'savepoint' or 'new', got 'nested'/,
  );
  refused(() => transactions(minimal).afterCommit(sleep(1)), /expected a function/);
  for (const [name, adapter] of Object.entries(adapters))
    refused(() => adapter({}), new RegExp(`adapters.${name}.*Pass `));
});

test('it works with @use, and says when a savepoint needs more of the adapter', async () => {
  const db = transactions(minimal);
  class Bank {
    @use(db.transactional({ nested: 'savepoint' }))
    async where(again) {
      return again ? this.where() : db.current();
    }
  }
  assert.equal(
    [await new Bank().where(), decorator([Bank, 'where']).list()[0].name],
    ['inside', 'transactional'],
  );
  await assert.rejects(new Bank().where(true), {
    code: 'INVALID_ARGUMENT',
    message: /needs the adapter's execute/,
  });
});

test('without onError, a failing hook is logged', async () => {
  const logged = await errorsLoggedBy(
    () => (transactions(minimal).afterCommit(() => Promise.reject('no')), sleep(1)),
  );
  assert.equal(logged, [['decorator-registry: an afterCommit hook failed', 'no']]);
});

test('a bad option is refused before any work runs', async () => {
  const db = transactions({ ...minimal, supports: { isolation: true, readOnly: true } });
  for (const [options, message] of [
    [{ isolation: 'SERIALIZABLE' }, /'repeatable read' or 'serializable', got 'SERIALIZABLE'/],
    [{ readOnly: 'yes' }, /`readOnly` must be true or false/],
    ...[-1, 1.5, Infinity, NaN, '3'].map((retry) => [{ retry }, /`retry` must be a whole number/]),
    [{ readonly: true }, /readonly/],
    [null, /options/],
  ]) {
    assert.throws(() => db.transactional(options), { code: 'INVALID_ARGUMENT', message });
    await assert.rejects(db.run(unreachable, options), { code: 'INVALID_ARGUMENT', message });
  }
  await assert.rejects(db.run(sleep(1)), { code: 'INVALID_ARGUMENT', message: /expected a function/ });
});

test('an adapter that has not opted in refuses `isolation` and `readOnly`, and gets one argument', async () => {
  const given = [];
  const db = transactions({ ...minimal, transaction: (work, ...rest) => (given.push(rest), work('inside')) });
  for (const options of [{ isolation: 'serializable' }, { readOnly: true }])
    await assert.rejects(db.run(unreachable, options), {
      code: 'INVALID_ARGUMENT',
      message: /cannot honour/,
    });
  await db.run(() => {}, { readOnly: false, retry: 1 });
  assert.equal(given, [[]]);
});

test('an adapter that has opted in is told the options', async () => {
  let given;
  const transaction = (work, options) => ((given = options), work('inside'));
  const db = transactions({ ...minimal, transaction, supports: { isolation: true, readOnly: true } });
  await db.run(() => {}, { isolation: 'serializable', readOnly: true });
  assert.equal(given, { name: 'run()', isolation: 'serializable', readOnly: true });
});

test('an adapter that never runs its work is an error, and no success', async () => {
  const db = transactions({ ...minimal, transaction: async () => {} });
  await assert.rejects(db.run(unreachable), { code: 'INVALID_ARGUMENT', message: /never ran its work/ });
});

test("the error of an adapter's commit decides what hooks and the caller are told", async () => {
  for (const [fields, outcome, code] of [
    [{ code: '23505' }, 'rolled back', '23505'],
    [{ code: 'ECONNRESET' }, 'unknown', 'TRANSACTION_UNKNOWN'],
    [{ code: '57P01' }, 'unknown', 'TRANSACTION_UNKNOWN'],
    [{ code: 'NEITHER' }, 'unknown', 'NEITHER'],
  ]) {
    const failure = Object.assign(new Error('commit failed'), fields);
    const db = transactions({
      ...minimal,
      transaction: (work) => work('inside').then(() => Promise.reject(failure)),
    });
    const told = [];
    await assert.rejects(
      db.run(() => db.afterEnd((each) => told.push(each)), { retry: 2 }),
      { code },
    );
    assert.equal(told, [outcome]);
  }
});
