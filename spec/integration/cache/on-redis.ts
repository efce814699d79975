// The cache on a real Redis, for one release of Keyv.

import { wrap } from 'decorator-registry';
import { cache, evicts } from 'decorator-registry/cache';
import { rules } from '../../cache/rules/index.ts';
import { keyRules } from '../../cache/rules/keys.ts';
import { storeRules } from '../../cache/rules/stores.ts';
import { byArgs, inStore, until } from '../../cache/tools.ts';
import { afterAll, afterEach, assert, heapUsed, test } from '../../support/index.ts';
import { freePort, HOST, startRedis } from '../support/servers.ts';

const TIMEOUT = 2000;

const REMOVALS = {
  delete: ({ cached, service }) => cached.delete(service, 'a'),
  clear: ({ cached }) => cached.clear(),
  invalidate: ({ cached }) => cached.invalidate('a'),
};

const isCaching = async ({ service }) => (await service.run('probe')) === (await service.run('probe'));

/** `connect(url)` makes a Keyv. */
export async function onRedis(place, connect) {
  const port = await freePort();
  const server = await startRedis(port);
  const [store, otherStore] = [0, 1].map(() => connect(`redis://${HOST}:${port}`));
  await Promise.all([store.get('connect'), otherStore.get('connect')]);
  const command = (...words) => otherStore.store.client.sendCommand(words);
  afterEach(() => server.signal('SIGCONT'));
  afterAll(async () => {
    for (const each of [store, otherStore]) each.store.client.destroy();
    await server.stop();
  });

  let count = 0;
  const fresh = () => ({ store, name: `cache${++count}`, timeout: 10_000 });
  rules(place, (options) => cache({ ...fresh(), ...options }));
  keyRules(place, (options, body) => inStore({ ...fresh(), ...options }, body));
  storeRules(place, fresh);

  test(`every key of a tagged cache expires in Redis, and an invalidation leaves none (${place})`, async () => {
    const options = { ...fresh(), ttl: 60_000, tags: byArgs };
    const { service, cached } = inStore(options);
    for (let i = 0; i < 20; i++) await service.run(i);
    const keys = await command('KEYS', `*${options.name}:*`);
    const lifetimes = await Promise.all(keys.map((key) => command('PTTL', key)));
    assert.equal([keys.length, lifetimes.every((ms) => ms > 0)], [41, true]);
    await cached.invalidate(...Array.from({ length: 40 }, (_, i) => String(i)));
    assert.equal(await command('KEYS', `*${options.name}:tag:*`), []);
  });

  test(`a read that Redis refuses is not taken for "nothing was cleared" (${place})`, async () => {
    const options = fresh();
    const writer = inStore(options, async () => 'old');
    await writer.service.run();
    await writer.cached.clear();
    const [key] = await command('KEYS', `*${options.name}:generation`);
    await command('DEL', key);
    await command('LPUSH', key, 'GET fails on a list');
    const { service, errors } = inStore(options);
    assert.is(await service.run(), 1);
    assert.match(errors[0].message, /WRONGTYPE/);
  });

  for (const [name, remove] of Object.entries(REMOVALS)) {
    test(`what ${name} could not drop from a read-only Redis is not served, and goes later (${place})`, async () => {
      const options = { ...fresh(), tags: byArgs };
      const [here, there] = [inStore(options), inStore({ ...options, store: otherStore }, async () => 'new')];
      await here.service.run('a');
      await command('CONFIG', 'SET', 'min-replicas-to-write', '1');
      try {
        await assert.rejects(remove(here), /NOREPLICAS/);
        assert.equal([await here.service.run('a'), await there.service.run('a')], [2, 1]);
      } finally {
        await command('CONFIG', 'SET', 'min-replicas-to-write', '0');
      }
      await until(() => isCaching(here));
      assert.is(await there.service.run('a'), 'new');
    });
  }

  test(`with Redis frozen, calls stop waiting, stay right and take no memory; then caching resumes (${place})`, async () => {
    let version = 0;
    const options = { ...fresh(), timeout: TIMEOUT, tags: byArgs, onError() {} };
    const subject = inStore(options, async ([id], run) => (id === 'probe' ? run : `${id} ${version}`));
    const { service, cached } = subject;
    const save = wrap(
      async () => void version++,
      evicts(cached, () => ['a']),
    );
    await until(() => isCaching(subject));
    await service.run('a');

    server.signal('SIGSTOP');
    await Promise.all([1, 2, 3].map((id) => service.run(id)));
    const before = await heapUsed();
    let [calls, slow] = [0, 0];
    // Long enough for the store to be tried again, twice.
    for (const end = performance.now() + 2500; performance.now() < end || calls < 20_000; calls++) {
      const start = performance.now();
      if (calls % 1000 === 0) await save();
      const id = calls % 2 ? 'a' : calls;
      assert.is(await service.run(id), `${id} ${version}`);
      if (performance.now() - start >= TIMEOUT / 10) slow++;
    }
    const growth = (await heapUsed()) - before;
    // A busy machine may hold up one call. Waiting for the store at each try would make two.
    assert.ok(slow <= 1, `${slow} of ${calls} calls were slow`);
    assert.ok(growth < 2e6, `grew by ${growth} bytes in ${calls} calls`);

    server.signal('SIGCONT');
    await until(() => isCaching(subject));
    const elsewhere = inStore({ ...options, store: otherStore }, async () => 'dropped');
    assert.is(await elsewhere.service.run('a'), 'dropped');
  });

  return { store, command, fresh };
}
