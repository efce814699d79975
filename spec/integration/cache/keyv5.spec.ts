import { createKeyv } from '@keyv/redis';
import { Keyv } from 'keyv';
import { byArgs, inStore } from '../../cache/tools.ts';
import { assert, test } from '../../support/index.ts';
import { onRedis } from './on-redis.ts';

const { store, command, fresh } = await onRedis('Redis, Keyv 5', createKeyv);

test('with `emitErrors: false`, a removal that Redis refuses still rejects, with the reason', async () => {
  const silent = new Keyv(store.store, { emitErrors: false, useKeyPrefix: false, namespace: undefined });
  const { service, cached } = inStore({ ...fresh(), store: silent, tags: byArgs });
  await service.run('a');
  await command('ACL', 'SETUSER', 'default', '-del', '-unlink');
  try {
    for (const remove of [() => cached.invalidate('a'), () => cached.delete(service, 'a')])
      await assert.rejects(remove(), /NOPERM/);
  } finally {
    await command('ACL', 'SETUSER', 'default', '+@all');
  }
  assert.is(await service.run('a'), 2);
});
