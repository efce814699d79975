import { AsyncLocalStorage } from 'node:async_hooks';
import { assert, sleep } from '../../support/index.ts';
import { byArgs, holding, pass, setUpWith, until } from '../tools.ts';

const MINUTE = 60_000;
const STALE = { ttl: MINUTE, stale: MINUTE };

export function lifetimes(rule, create) {
  rule('a ttl function gives each result its lifetime, and 0 keeps none', async () => {
    const seen = [];
    const ttl = (result, [lifetime], { name }) => (seen.push([result, name]), lifetime);
    const { service } = setUpWith(create, { ttl });
    const all = async () => [await service.run(MINUTE), await service.run(3 * MINUTE), await service.run(0)];
    assert.equal([...(await all()), ...(await all())], [1, 2, 3, 1, 2, 4]);
    pass(2 * MINUTE);
    assert.equal(await all(), [5, 2, 6]);
    assert.equal(seen[0], [1, 'Service.run']);
  });

  rule('a ttl function that fails is reported, and the result is returned and not kept', async () => {
    for (const ttl of [() => NaN, () => '5', () => undefined, () => JSON.parse('{')]) {
      const { service, errors } = setUpWith(create, { ttl });
      assert.equal([await service.run(), await service.run(), errors.length], [1, 2, 2]);
    }
  });

  rule('a clock that is set back does not prolong a result', async () => {
    const { service } = setUpWith(create, { ttl: 20 });
    await service.run();
    pass(-60 * MINUTE);
    await sleep(40);
    assert.is(await service.run(), 2);
  });

  rule('a stale result comes back at once, while one run refreshes it', async () => {
    const { end, body } = holding(2);
    const { service, runs } = setUpWith(create, STALE, body);
    await service.run();
    pass(MINUTE);
    assert.equal(await Promise.all([service.run(), service.run()]), [1, 1]);
    assert.equal([await service.run(), runs()], [1, 2]);
    end.open('new');
    await until(async () => (await service.run()) === 'new');
    assert.is(runs(), 2);
  });

  rule('past ttl and stale, a call waits for a run', async () => {
    const { service } = setUpWith(create, STALE);
    await service.run();
    pass(2 * MINUTE);
    assert.is(await service.run(), 2);
  });

  rule('a failed refresh goes to onError, and the old result stays', async () => {
    const { service, errors } = setUpWith(create, STALE, async (_, run) =>
      run === 2 ? Promise.reject('down') : run,
    );
    await service.run();
    pass(MINUTE);
    await service.run();
    await until(() => errors.length);
    assert.equal([await service.run(), errors], [1, ['down']]);
    await until(async () => (await service.run()) === 3);
  });

  rule("a refresh keeps the application's async context, which its key may depend on", async () => {
    const tenant = new AsyncLocalStorage();
    const options = { ...STALE, key: () => tenant.getStore() };
    const { service } = setUpWith(create, options, async (_, run) => `${tenant.getStore()} ${run}`);
    const call = () => tenant.run('acme', () => service.run());
    await call();
    pass(MINUTE);
    await until(async () => (await call()) !== 'acme 1');
    assert.is(await call(), 'acme 2');
  });

  const REMOVALS = {
    delete: ({ cached, service }) => cached.delete(service, 'a'),
    clear: ({ cached }) => cached.clear(),
    invalidate: ({ cached }) => cached.invalidate('a'),
  };
  for (const [name, remove] of Object.entries(REMOVALS)) {
    rule(`after ${name}, neither the stale result nor its refresh is served`, async () => {
      const { began, end, body } = holding(2);
      const subject = setUpWith(create, { ...STALE, tags: byArgs }, body);
      await subject.service.run('a');
      pass(MINUTE);
      await subject.service.run('a');
      await began;
      await remove(subject);
      end.open('old');
      await sleep(10);
      assert.is(await subject.service.run('a'), 3);
    });
  }
}
