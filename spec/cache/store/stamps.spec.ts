import { assert, test } from '../../support/index.ts';
import { byArgs, holding, inStore, mapWith } from '../tools.ts';

test('an invalidation elsewhere beats a slow run, which later calls do not join', async () => {
  const { began, end, body } = holding(1);
  const { service, store } = inStore({ tags: byArgs }, body);
  const early = service.run('a');
  await began;
  await inStore({ store }).cached.invalidate('a');
  assert.is(await service.run('a'), 2);
  end.open('old');
  assert.equal([await early, await service.run('a')], ['old', 2]);
});

test('a cache without tags reads two keys for a hit, and writes nothing but its entries', async () => {
  const reads = [];
  const store = mapWith({ get: (key) => (reads.push(key), Map.prototype.get.call(store, key)) });
  const { service } = inStore({ store });
  await service.run(1);
  reads.length = 0;
  await service.run(1);
  assert.equal([reads.sort(), [...store.keys()]], [['test:[1]', 'test:generation'], ['test:[1]']]);
});

test('every stamp expires, and an invalidation writes nothing', async () => {
  for (const ttl of [undefined, 1000, () => 1000, () => Infinity]) {
    const lifetimes = [];
    const store = mapWith({
      set(key, value, lifetime) {
        if (key.includes(':tag:')) lifetimes.push(lifetime);
        return Map.prototype.set.call(store, key, value);
      },
    });
    const { service, cached } = inStore({ store, ttl, tags: byArgs });
    await service.run('a');
    await service.run('b');
    await cached.invalidate('a', 'b', 'never used');
    assert.equal(lifetimes.map(Number.isFinite), [true, true]);
    assert.equal(
      [...store.keys()].filter((key) => key.includes(':tag:')),
      [],
    );
  }
});
