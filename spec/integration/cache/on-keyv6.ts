// Keyv 6 needs a newer Node, so keyv6.spec.ts starts this file.

import { Keyv } from 'keyv6';
import { createKeyv } from 'keyv6-redis';
import { inStore } from '../../cache/tools.ts';
import { assert, test } from '../../support/index.ts';
import { onRedis } from './on-redis.ts';

const { store, command, fresh } = await onRedis('Redis, Keyv 6', createKeyv);

test("a cache does not change how the application's own calls fail", async () => {
  await inStore(fresh()).service.run();
  await command('LPUSH', 'list', 'GET fails on a list');
  await assert.rejects(store.get('list'), /WRONGTYPE/);
});

test('a failure that the application listens to is still noticed', async () => {
  const options = fresh();
  const { service, errors } = inStore(options);
  const listener = () => {};
  store.on('error', listener);
  await command('LPUSH', `${options.name}:generation`, 'GET fails on a list');
  assert.equal([await service.run(), await service.run(), errors.length], [1, 2, 2]);
  store.off('error', listener);
});

test('keys that Keyv sanitises to one keep their own results and tags', async () => {
  const sanitising = new Keyv({ sanitize: { keys: true } });
  await sanitising.set('a;', 1);
  assert.is(await sanitising.get('a'), 1);

  const { service, cached } = inStore({ store: sanitising, tags: (args) => args });
  const all = async () => [await service.run('a;'), await service.run('a'), await service.run('../a')];
  assert.equal([...(await all()), ...(await all())], [1, 2, 3, 1, 2, 3]);
  await cached.invalidate('a;');
  assert.equal(await all(), [4, 2, 3]);
});
