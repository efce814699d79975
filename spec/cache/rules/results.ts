import { mock } from 'node:test';
import { decorator, facade, use, wrap } from 'decorator-registry';
import { assert, gate, sleep } from '../../support/index.ts';
import { cachedBy, counting } from '../tools.ts';

export function results(rule, create) {
  rule('results are kept per method and arguments', async () => {
    const { service } = cachedBy(create(), counting);
    const calls = [
      ['run', 1],
      ['run', '1'],
      ['run'],
      ['run', undefined],
      ['other', 1],
      ['run', 1, 2],
      ['run', '[1,2]'],
    ];
    for (let round = 0; round < 2; round++) {
      for (const [index, [key, ...args]] of calls.entries())
        assert.is(await service[key](...args), index + 1);
    }
  });

  rule('undefined, null and false are results', async () => {
    const { service, runs } = cachedBy(create(), async ([value]) => value);
    for (const value of [undefined, null, false, undefined, null, false])
      assert.is(await service.run(value), value);
    assert.is(runs(), 3);
  });

  rule('concurrent misses share one run, and a rejection is never kept', async () => {
    const { service, runs } = cachedBy(create(), async (_, run) =>
      run === 1 ? Promise.reject('no') : sleep(2, run),
    );
    const outcomes = await Promise.allSettled([service.run(), service.run()]);
    assert.equal(
      outcomes.map(({ reason }) => reason),
      ['no', 'no'],
    );
    assert.equal([await Promise.all([service.run(), service.run()]), runs()], [[2, 2], 2]);
  });

  rule('a result expires ttl after it arrived', async () => {
    let now = Date.now();
    const clock = mock.method(Date, 'now', () => now);
    try {
      const { service } = cachedBy(create({ ttl: 100.5 }), async (_, run) => ((now += 500), run));
      const after = (ms) => ((now += ms), service.run());
      assert.equal([await after(0), await after(100), await after(1)], [1, 1, 2]);
    } finally {
      clock.mock.restore();
    }
  });

  rule('key replaces the receiver and the arguments: a getter serves two objects for one row', async () => {
    let loads = 0;
    const cached = create({ key: (_, { instance }) => instance.id });
    class User {
      constructor(id) {
        this.id = id;
      }
      @use(cached)
      get orders() {
        return Promise.resolve(++loads);
      }
    }
    assert.equal([await new User(1).orders, await new User(1).orders, await new User(2).orders], [1, 1, 2]);
    await cached.delete(new User(1));
    assert.equal([await new User(1).orders, await new User(2).orders], [3, 2]);
  });

  rule('delete drops one call for every method, and clear drops all', async () => {
    const cached = create();
    const { service } = cachedBy(cached, counting);
    const all = async () => [
      await service.run({ a: 1 }),
      await service.other({ a: 1 }),
      await service.run(2),
    ];
    assert.equal(await all(), [1, 2, 3]);
    await cached.delete(service, { a: 1 });
    assert.equal(await all(), [4, 5, 3]);
    await cached.clear();
    assert.equal(
      [await all(), await all()],
      [
        [6, 7, 8],
        [6, 7, 8],
      ],
    );
  });

  rule("delete gives key each method's own context", async () => {
    const cached = create({ key: ([id], { name }) => `${name}:${id}` });
    const { service } = cachedBy(cached, counting);
    await Promise.all([service.run(1), service.other(1)]);
    await cached.delete(service, 1);
    assert.equal([await service.run(1), await service.other(1)], [3, 4]);
  });

  for (const drop of ['delete', 'clear']) {
    rule(`a run in flight at a ${drop} stores nothing stale`, async () => {
      const cached = create();
      const [started, slow] = [gate(), gate()];
      const { service } = cachedBy(cached, async (_, run) => (run === 1 ? (started.open(), slow) : 'fresh'));
      const early = service.run();
      await started;
      await cached[drop](service);
      assert.is(await service.run(), 'fresh');
      slow.open('stale');
      assert.equal([await early, await service.run()], ['stale', 'fresh']);
    });
  }

  rule('entries survive any change to the chain', async () => {
    const cached = create();
    const { service, handle } = cachedBy(cached, counting);
    await service.run();
    handle
      .set((next) => next, { priority: -1 })
      .uninstall()
      .install();
    assert.is(await service.run(), 1);
    decorator().flush();
    handle.set(cached).install();
    assert.equal([await service.run(), handle.list()[0].name], [1, 'cache']);
  });

  rule('it works in a view', async () => {
    const cached = create();
    let runs = 0;
    const real = { find: async () => ++runs };
    assert.equal([await wrap(real, cached).find(), await wrap(real, cached).find()], [1, 1]);
    await cached.delete(real);
    assert.is(await wrap(real, cached).find(), 2);
  });

  rule('delete takes a view for its object', async () => {
    for (const options of [{}, { key: ([id], { instance }) => [id, instance.run.name] }]) {
      const cached = create(options);
      const { Service, service } = cachedBy(cached);
      for (const view of [wrap(wrap(service, []), []), facade(Service, {})]) {
        const first = await view.run(1);
        assert.is(await view.run(1), first);
        await cached.delete(view, 1);
        assert.is(await view.run(1), first + 1);
      }
    }
  });

  rule('a delete without its instance is refused', () => {
    assert.throws(() => create({}).delete(7), { code: 'INVALID_ARGUMENT', message: /instance first, got 7/ });
  });
}
