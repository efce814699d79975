import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { assert, gate, sleep } from '../../support/index.ts';
import { holding, pass, setUpWith, until } from '../tools.ts';

const SINGLE_USE = {
  'an iterator': [() => ['tea'].values(), (iterator) => [...iterator].join()],
  'a Node stream': [() => Readable.from(['tea']), text],
  'a web stream': [() => new Blob(['tea']).stream(), text],
  'a Response': [() => new Response('tea'), (response) => response.text()],
  'a stream inside plain data': [() => ({ body: Readable.from(['tea']) }), ({ body }) => text(body)],
};

export function runs(rule, create) {
  rule('a run is joined for at most ttl, and does not replace a newer result', async () => {
    const { began, end, body } = holding(1);
    const { service } = setUpWith(create, { ttl: 60_000 }, body);
    const slow = service.run();
    await began;
    pass(60_000);
    assert.is(await service.run(), 2);
    end.open('old');
    assert.equal([await slow, await service.run()], ['old', 2]);
  });

  rule('a run that took longer than ttl still keeps its result', async () => {
    const { service } = setUpWith(create, { ttl: 60_000 }, async (_, run) => (pass(90_000), run));
    assert.equal([await service.run(), await service.run()], [1, 1]);
  });

  const RECURSIONS = {
    'at once': (again) => again(),
    'after an await': (again) => sleep(1).then(again),
    'in a lazy thenable': (again) => ({ then: (resolve) => void sleep(1).then(again).then(resolve) }),
  };
  for (const [when, recurse] of Object.entries(RECURSIONS)) {
    rule(`a method that calls itself with the same arguments ${when} does not wait for itself`, async () => {
      const { service } = setUpWith(create, {}, (_, run) =>
        run < 3 ? recurse(() => service.run()) : Promise.resolve(run),
      );
      assert.equal([await service.run(), await service.run()], [3, 3]);
    });
  }

  for (const [what, [make, read]] of Object.entries(SINGLE_USE)) {
    rule(`${what} is neither kept nor shared`, async () => {
      const { service } = setUpWith(create, {}, () => sleep(2).then(make));
      const results = [...(await Promise.all([service.run(), service.run()])), await service.run()];
      assert.equal(await Promise.all(results.map((result) => read(result))), ['tea', 'tea', 'tea']);
    });
  }

  rule('stats counts shared runs and stale results as hits', async () => {
    const end = gate();
    const options = { ttl: 60_000, stale: 60_000 };
    const { service, cached } = setUpWith(create, options, (_, run) => (run > 1 ? Promise.reject(run) : end));
    const atFirst = cached.stats();
    const calls = [service.run(), service.run()];
    await until(() => cached.stats().hits === 1);
    end.open();
    await Promise.all(calls);
    await service.run();
    pass(60_000);
    await service.run();
    await until(() => cached.stats().errors);
    assert.equal(atFirst, { hits: 0, misses: 0, errors: 0 });
    assert.equal(cached.stats(), { hits: 3, misses: 1, errors: 1 });
  });
}
