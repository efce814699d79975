// A database that is connected after the classes are defined, and the `client` that is kept meanwhile.

import { use } from 'decorator-registry';
import { transactions } from 'decorator-registry/transaction';
import { assert, gate, sleep, test } from '../support/index.ts';

class Driver {
  constructor(name) {
    this.name = name;
    this.user = { where: () => name };
    this.call = { where: () => name }; // A model may have any name.
  }
  where() {
    return this.name;
  }
}

const adapterOf = (name) => ({
  client: new Driver(`${name} pool`),
  transaction: (work) => work(new Driver(`${name} tx`)),
  execute: async () => {},
});

const UNRESOLVED = { code: 'UNRESOLVED', message: /no database is connected.*connect\(adapter\)/ };
const unreachable = () => Promise.reject(new Error('The work ran.'));

test('a class can be defined before `connect`, and a call is refused until then and after', async () => {
  const db = transactions();
  class Bank {
    @use(db.transactional())
    async where() {
      return db.client.where();
    }
  }
  async function assertUnconnected() {
    await assert.rejects(new Bank().where(), { ...UNRESOLVED, message: /^Bank\.where: no database/ });
    await assert.rejects(db.run(unreachable), UNRESOLVED);
    assert.throws(db.current, UNRESOLVED);
    assert.throws(() => db.client.user.where(), { ...UNRESOLVED, message: /^client\.user\.where: / });
    assert.is(db.inTransaction(), false);
  }
  await assertUnconnected();
  for (const name of ['first', 'second']) {
    {
      using _ = db.connect(adapterOf(name));
      assert.is(await new Bank().where(), `${name} tx`);
    }
    await assertUnconnected();
  }
});

test('a second adapter, a sync one and a missing one are refused, and change nothing', () => {
  const refused = (action, message) => assert.throws(action, { code: 'INVALID_ARGUMENT', message });
  const db = transactions();
  refused(() => db.connect({ sync: true, client: {}, execute() {} }), /sync\. Pass it to transactions/);
  refused(() => db.connect(new Driver()), /^connect\(\): expected an adapter/);
  db.connect(adapterOf('first'));
  refused(() => db.connect(adapterOf('second')), /has an adapter already/);
  refused(() => transactions(adapterOf('first')).connect(adapterOf('second')), /has an adapter already/);
  refused(() => transactions(undefined), /expected an adapter, got undefined/);
  refused(() => transactions({ onError() {} }), /transactions\(undefined, \{ onError \}\)/);
  refused(() => transactions(undefined, { onErorr() {} }), /no option `onErorr`/);
  refused(() => db.outside(sleep(1)), /expected a function/);
  assert.is(db.client.where(), 'first pool');
});

test('a bad option is refused at once, and one that the adapter cannot honour at the call', async () => {
  const db = transactions();
  assert.throws(() => db.transactional({ rollbackIf: true }), { message: /`rollbackIf` must be a function/ });
  class Bank {
    @use(db.transactional({ readOnly: true }))
    total() {
      return unreachable();
    }
  }
  db.connect(adapterOf('first'));
  await assert.rejects(new Bank().total(), {
    code: 'INVALID_ARGUMENT',
    message: /^Bank\.total: this adapter cannot honour `readOnly`/,
  });
});

test('`onError` is given with no adapter', async () => {
  const errors = [];
  const db = transactions(undefined, { onError: (error) => errors.push(error) });
  db.connect(adapterOf('first'));
  await db.run(() => db.afterCommit(() => Promise.reject('no')));
  assert.equal(errors, ['no']);
});

test('an open transaction goes on with its adapter, and disposing twice leaves the next one alone', async () => {
  const db = transactions();
  const first = db.connect(adapterOf('first'));
  const reconnected = gate();
  const open = db.run(async () => {
    await reconnected;
    const nested = ['join', 'savepoint', 'new'].map((each) => db.run(db.client.where, { nested: each }));
    return [db.inTransaction(), ...(await Promise.all(nested))];
  });
  first[Symbol.dispose]();
  db.connect(adapterOf('second'));
  first[Symbol.dispose]();
  reconnected.open();
  assert.equal(await open, [true, 'first tx', 'first tx', 'second tx']);
});

test('what is read or bound from `client` follows the flow, whether it was before `connect` or after', async () => {
  const db = transactions();
  function keep({ user, where, call } = db.client) {
    return [where, where.bind(db.client), () => where.call(null), () => user.where(), () => call.where()];
  }
  const kept = keep();
  db.connect(adapterOf('first'));
  kept.push(...keep());
  const places = () => [...new Set(kept.map((each) => each()))];
  assert.equal([places(), await db.run(places)], [['first pool'], ['first tx']]);
  assert.is(db.client.user, db.client.user);
});

test('`client` shows the plain values, keys and class of `current()`, and passes on writes', async () => {
  const db = transactions(adapterOf('first'));
  const { client } = db;
  assert.equal(
    [client.name, await db.run(() => client.name), client.missing],
    ['first pool', 'first tx', undefined],
  );
  assert.equal(Object.keys(client), ['name', 'user', 'call']);
  assert.ok(client instanceof Driver && 'where' in client);
  client.name = 'renamed';
  assert.is(db.current().name, 'renamed');
  assert.throws(client, { code: 'INVALID_ARGUMENT', message: /^client: .*cannot be called/ });
});

test('before `connect`, `client` can be awaited, serialized and injected', async () => {
  const { client } = transactions();
  assert.is(await client, client);
  assert.is(JSON.stringify({ client }), '{}');
  assert.match(String(client), /^function/);
  const hooks = [
    'onModuleInit',
    'onApplicationBootstrap',
    'onModuleDestroy',
    'beforeApplicationShutdown',
    'onApplicationShutdown',
  ];
  assert.equal(
    hooks.filter((hook) => client[hook]),
    [],
  );
});
