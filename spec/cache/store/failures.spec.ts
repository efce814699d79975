import { wrap } from 'decorator-registry';
import { evicts } from 'decorator-registry/cache';
import { Keyv } from 'keyv';
import { assert, heapUsed, test } from '../../support/index.ts';
import { byArgs, database, inStore, pass, until } from '../tools.ts';

const down = new Error('down');

/** A store whose operations fail while `fails(operation, key)` says so. It counts them. */
function unreliable() {
  const rows = new Map();
  const store = { rows, operations: 0, fails: () => false, clear() {} };
  for (const name of ['get', 'set', 'delete']) {
    store[name] = async (key, value) => {
      store.operations++;
      if (store.fails(name, key)) throw down;
      return rows[name](key, value);
    };
  }
  return store;
}

const REMOVALS = {
  delete: ({ cached, service }) => cached.delete(service, 'a'),
  clear: ({ cached }) => cached.clear(),
  invalidate: ({ cached }) => cached.invalidate('a'),
};

test('a read that Keyv swallows is not taken for "nothing was cleared"', async () => {
  for (const hasHook of [false, true]) {
    const adapter = unreliable();
    const store = new Keyv({ store: adapter });
    if (hasHook) store.hooks.addHandler('postGet', () => {});
    const writer = inStore({ store }, async () => 'old');
    await writer.service.run();
    await writer.cached.clear();
    adapter.fails = (name, key) => name === 'get' && key.endsWith('generation');
    const { service, errors } = inStore({ store });
    assert.equal([await service.run(), errors], [1, [down]]);
  }
});

for (const [name, remove] of Object.entries(REMOVALS)) {
  test(`what ${name} failed to drop is not served, and is dropped when the store is back`, async () => {
    const store = unreliable();
    const [here, there] = [
      inStore({ store, tags: byArgs }),
      inStore({ store, tags: byArgs }, async () => 'new'),
    ];
    await here.service.run('a');
    store.fails = (operation) => operation !== 'get';
    await assert.rejects(remove(here), down);
    assert.equal([await here.service.run('a'), await there.service.run('a')], [2, 1]);

    store.fails = () => false;
    pass(2000);
    await here.service.run('unrelated');
    assert.is(await there.service.run('a'), 'new');
  });

  test(`whichever keys the store evicts, what ${name} dropped stays dropped`, async () => {
    const options = { tags: byArgs, ttl: 60_000, stale: 60_000 };
    const writer = inStore({ store: new Map(), ...options }, async () => 'old');
    await writer.service.run('a');
    await remove(writer);
    const entries = [...writer.store];
    for (let subset = 0; subset < 2 ** entries.length; subset++) {
      const store = new Map(entries.filter((_, i) => subset & (1 << i)));
      assert.is(await inStore({ store, ...options }).service.run('a'), 1);
    }
  });
}

test('a process that has seen a clear is not misled when the store evicts its token', async () => {
  const { service, cached, store } = inStore({ store: new Map() });
  await service.run();
  await cached.clear();
  store.delete('test:generation');
  assert.equal([await service.run(), await service.run()], [2, 2]);
});

test('a write is done even if the store fails to evict, also after a commit', async () => {
  const { db, inTransaction } = database();
  const store = unreliable();
  const { cached, errors } = inStore({ store, transactions: db });
  const save = wrap(
    async () => 'saved',
    evicts(cached, () => ['a']),
  );
  store.fails = () => true;
  assert.equal([await save(), await inTransaction(save), errors], ['saved', 'saved', [down, down]]);
});

test('after three failures in a row the store is left alone, and a call tries it a second later', async () => {
  const store = unreliable();
  const { service } = inStore({ store });
  store.fails = () => true;
  const time = Date.now();
  Date.now = () => time;
  for (let i = 0; i < 3; i++) await service.run();
  store.operations = 0;
  store.fails = () => false;
  assert.equal([await service.run(), await service.run(), store.operations], [4, 5, 0]);
  pass(1000);
  assert.equal([await service.run(), await service.run()], [6, 6]);
});

test('a store that is down leaves no timer behind', async () => {
  const never = () => new Promise(() => {});
  const { service, cached } = inStore({ store: { get: never, set: never, delete: never }, timeout: 10 });
  for (let i = 0; i < 5; i++) await service.run().then(() => pass(1000));
  await assert.rejects(cached.clear(), /the store is down/);
  assert.equal(
    process.getActiveResourcesInfo().filter((type) => type === 'Timeout'),
    [],
  );
});

test('failed removals take bounded memory, and none of them is lost', async () => {
  const store = unreliable();
  const { service, cached } = inStore({ store, tags: byArgs, onError() {} });
  await service.run('tag 0');
  store.fails = () => true;
  const before = await heapUsed();
  for (let i = 0; i < 20_000; i++) await cached.invalidate(`tag ${i}`).catch(() => {});
  const growth = (await heapUsed()) - before;
  assert.ok(growth < 1.5e6, `grew by ${growth} bytes`);

  store.fails = () => false;
  pass(2000);
  await until(async () => (await service.run('other')) === (await service.run('other')));
  assert.is(await inStore({ store, tags: byArgs }, async () => 'new').service.run('tag 0'), 'new');
});
