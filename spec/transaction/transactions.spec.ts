import { decorator, use } from 'decorator-registry';
import { adapters, transactions } from 'decorator-registry/transaction';
import { assert, errorsLoggedBy, sleep, test } from '../support/index.ts';

/** The least that an adapter can be. */
const minimal = { client: 'outside', transaction: (work) => work('inside') };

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
