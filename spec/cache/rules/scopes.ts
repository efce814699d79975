import { decorator, mapResult, wrap } from 'decorator-registry';
import { evicts } from 'decorator-registry/cache';
import { scoped, skippable } from 'decorator-registry/scope';
import { assert, gate, sleep } from '../../support/index.ts';
import { byArgs, cachedBy, pass, setUpWith, until } from '../tools.ts';

const STALE = { ttl: 60_000, stale: 60_000 };

/** Something that a cached method calls, and two ways to make it answer otherwise in one flow. */
function dependency() {
  const target = [{ get: () => 'inner' }, 'get'];
  const outermost = skippable(mapResult(() => 'real'));
  decorator(target).set(outermost).install();
  return {
    get: () => target[0].get(),
    scope: (callback, answer = () => 'inner') =>
      scoped((inScope) => (inScope(target).set(() => answer), callback())),
    skip: outermost.skip,
  };
}

const DEPTHS = {
  'after an await': (get) => sleep(2).then(get),
  'in a lazy thenable': (get) => ({ then: (resolve) => void sleep(2).then(get).then(resolve) }),
};

export function scopes(rule, create) {
  for (const way of ['scope', 'skip']) {
    for (const [depth, reach] of Object.entries(DEPTHS)) {
      rule(`a result that a ${way} had a part in ${depth} is neither kept nor shared`, async () => {
        const { get, [way]: within } = dependency();
        const inner = cachedBy(create(), () => reach(get));
        const { service } = cachedBy(create(), () => inner.service.run());
        const [plain, special] = [() => service.run(), () => within(() => service.run())];
        assert.equal([await special(), await special(), inner.runs()], ['inner', 'inner', 2]);
        assert.equal(await Promise.all([special(), plain(), special()]), ['inner', 'real', 'inner']);
        assert.equal([await plain(), await special(), await plain()], ['real', 'inner', 'real']);
        assert.is(inner.runs(), 6);
      });
    }

    rule(`a result that a ${way} had no part in is kept, for such flows and for plain ones`, async () => {
      const { [way]: within } = dependency();
      const { service } = setUpWith(create);
      const call = () => service.run();
      assert.equal([await within(call), await within(call), await call()], [1, 1, 1]);
    });

    rule(`concurrent misses, each in a like ${way}, share one run`, async () => {
      const { [way]: within } = dependency();
      const { service } = setUpWith(create, {}, (_, run) => sleep(20).then(() => run));
      assert.equal(await Promise.all([0, 1, 2].map(() => within(() => service.run()))), [1, 1, 1]);
    });

    rule(`a promise inside a result does not carry a ${way} to another flow`, async () => {
      const { get, [way]: within } = dependency();
      const { service } = setUpWith(create, { onError() {} }, async () => ({ later: sleep(20).then(get) }));
      const results = [await within(() => service.run()), await service.run()];
      assert.equal(await Promise.all(results.map(({ later }) => later)), ['inner', 'real']);
    });
  }

  rule('callers that joined a run which opened a scope run the method themselves', async () => {
    const { get, scope } = dependency();
    const opened = gate();
    const { service, cached } = setUpWith(create, {}, async (_, run) =>
      run === 1 ? opened.then(() => scope(get, () => Promise.reject(new Error('stub')))) : get(),
    );
    const calls = Promise.allSettled([service.run(), service.run()]);
    await until(() => cached.stats().hits);
    opened.open();
    const [first, second] = await calls;
    assert.equal([first.reason.message, second.value], ['stub', 'real']);
  });

  rule("a caller that has joined a run does not wait for that flow's scoped decorator", async () => {
    const { get, scope } = dependency();
    const [opened, hanging] = [gate(), gate()];
    const { service, cached } = setUpWith(create, {}, () => opened.then(get));
    const call = (answer) => scope(() => service.run(), answer);
    const first = call(() => hanging.then(() => 'first'));
    await until(() => cached.stats().misses);
    const second = call(() => 'second');
    await until(() => cached.stats().hits);
    opened.open();
    assert.equal([await second, await call(() => 'third')], ['second', 'third']);
    hanging.open();
    assert.equal([await first, cached.stats()], ['first', { hits: 0, misses: 3, errors: 0 }]);
  });

  rule("a refresh runs outside its caller's scope", async () => {
    const { get, scope } = dependency();
    const { service } = setUpWith(create, STALE, async (_, run) => (run === 1 ? 'first' : get()));
    await scope(() => service.run());
    pass(60_000);
    assert.is(await scope(() => service.run()), 'first');
    await until(async () => (await service.run()) !== 'first');
    assert.equal([await service.run(), service.constructor.runs], ['real', 2]);
  });

  rule('a skippable cache keeps its members, and a skipped call neither reads nor keeps', async () => {
    const cached = skippable(create({ tags: byArgs }));
    const { service } = cachedBy(cached, async (_, run) => run);
    const call = () => service.run('a');
    assert.equal([await call(), await cached.skip(call), await call()], [1, 2, 1]);
    await wrap(
      async () => {},
      evicts(cached, () => ['a']),
    )();
    assert.is(await call(), 3);
    await cached.delete(service, 'a');
    assert.equal([await call(), cached.stats().misses], [4, 3]);
  });
}
