import { readFileSync } from 'node:fs';
import { wrap } from 'decorator-registry';
import { cache, evicts } from 'decorator-registry/cache';
import { Keyv } from 'keyv';
import { assert, errorsLoggedBy, gate, sleep, test } from '../../support/index.ts';
import { inStore as setUp, mapWith, RICH } from '../tools.ts';

test('all receivers share entries, and values keep their types', async () => {
  const { Service, runs } = setUp({}, async () => RICH);
  await new Service().run();
  assert.equal([await new Service().run(), runs()], [RICH, 1]);
});

test('what format version 1 stored is still read', async () => {
  const entries = JSON.parse(readFileSync(new URL('../format-1.json', import.meta.url), 'utf8'));
  const args = [7, { b: RICH, a: Object.create(null) }];
  const reader = setUp({ store: new Map(Object.entries(entries)) });
  assert.equal([await reader.service.run(...args), reader.runs()], [RICH, 0]);
});

test('a corrupt entry, or one of an unknown version, is a miss and is replaced', async () => {
  const { service, store, runs } = setUp();
  await service.run(1);
  const good = JSON.parse(await store.get('test:[1]'));
  const withResult = (result) => ({ ...good, results: { 'method Service.run': result } });
  const damaged = [
    { ...good, version: 2 },
    { ...good, results: null },
    withResult({ expires: null, value: '[[' }),
    withResult(5),
    null,
  ];
  for (const entry of ['{', 5, {}, ...damaged.map((each) => JSON.stringify(each))]) {
    await store.set('test:[1]', entry);
    const next = runs() + 1;
    assert.equal([await service.run(1), await service.run(1)], [next, next]);
  }
});

test("corruption in Keyv's own envelope heals too, of an entry or of the generation", async () => {
  const raw = new Map();
  const { service, cached, runs } = setUp({ store: new Keyv({ store: raw }) });
  await cached.clear();
  await service.run(1);
  assert.is(raw.size, 2);
  for (const key of raw.keys()) {
    raw.set(key, '{"value');
    const next = runs() + 1;
    assert.equal([await service.run(1), await service.run(1)], [next, next]);
  }
});

test('a result that cannot be stored faithfully is returned, reported and not stored', async () => {
  class Row {}
  const results = [
    new Row(),
    { run() {} },
    Buffer.of(1),
    new (class Bag extends Map {})(),
    Object.assign([1], { total: 1 }),
    Symbol('s'),
  ];
  for (const result of results) {
    const { service, errors, store } = setUp({ store: new Map() }, async () => result);
    assert.is(await service.run(), result);
    assert.equal([errors.map(({ code }) => code), store.size], [['INVALID_ARGUMENT'], 0]);
    assert.match(errors[0].message, /^Service\.run: the result would not come back.*Return plain data/);
  }
});

test('an argument that cannot be stored faithfully is reported, and the call goes on uncached', async () => {
  const { service, errors, cached } = setUp();
  const argument = { at: new URL('https://example.com') };
  assert.equal([await service.run(argument), await service.run(argument)], [1, 2]);
  assert.match(errors[0].message, /an instance of URL means nothing to another process\. Give a `key`/);
  await assert.rejects(cached.delete(service, argument), { code: 'INVALID_ARGUMENT' });
});

test('an argument that changes while the store is read poisons no entry', async () => {
  const { service } = setUp({}, async ([{ page }]) => page);
  const query = { page: 1 };
  const first = service.run(query);
  query.page = 2;
  await first;
  assert.is(await service.run({ page: 1 }), 1);
});

test("clear leaves another cache's entries, and whatever else is in the store", async () => {
  const store = new Keyv();
  await store.set('foreign', 1);
  const [one, two] = ['a', 'a:generation'].map((name) => setUp({ store, name }));
  await Promise.all([one.service.run(), two.service.run()]);
  await one.cached.clear();
  assert.equal([await one.service.run(), await two.service.run(), await store.get('foreign')], [2, 1, 1]);
});

test('a cache that has never been called can delete and clear for another', async () => {
  const { service, store } = setUp({ key: ([id]) => id });
  const other = cache({ store, name: 'test', key: ([id]) => id });
  await service.run(1);
  await other.delete(service, 1);
  assert.is(await service.run(1), 2);
  await other.clear();
  assert.is(await service.run(1), 3);
});

test('two methods that miss at once both keep their result', async () => {
  const { service } = setUp();
  for (let round = 0; round < 2; round++)
    assert.equal(await Promise.all([service.run(1), service.other(1)]), [1, 2]);
});

const down = new Error('down');
const throwing = () => {
  throw down;
};
const FAILURES = {
  throws: (methods) => mapWith(Object.fromEntries(methods.map((name) => [name, throwing]))),
  'is silent': (methods) =>
    mapWith(Object.fromEntries(methods.map((name) => [name, () => new Promise(() => {})]))),
};

for (const [fails, create] of Object.entries(FAILURES)) {
  const message = fails === 'throws' ? /down/ : /silent for 10 ms/;

  test(`a store that ${fails} counts as a miss, and goes to onError`, async () => {
    for (const method of ['get', 'set']) {
      const { service, errors } = setUp({ store: create([method]), timeout: 10 });
      assert.equal([await service.run(), await service.run(), errors.length], [1, 2, 2]);
      assert.match(errors[0].message, message);
    }
  });

  test(`delete and clear reject when the store ${fails}`, async () => {
    const { service, cached } = setUp({ store: create(['set', 'delete']), timeout: 10 });
    await assert.rejects(cached.delete(service), message);
    await assert.rejects(cached.clear(), message);
  });
}

test('failures that Keyv swallows are noticed', async () => {
  const store = new Keyv({ store: mapWith({ set: throwing, delete: throwing }) });
  const { service, cached, errors } = setUp({ store });
  assert.equal([await service.run(), errors], [1, [down]]);
  await assert.rejects(cached.delete(service), down);
  await assert.rejects(cached.clear(), down);
});

test('a slow write does not land on top of a delete', async () => {
  for (const timeout of [5, 1000]) {
    const [began, held] = [gate(), gate()];
    const store = mapWith({
      set: (...args) => (began.open(), held.then(() => Map.prototype.set.apply(store, args))),
    });
    const { service, cached } = setUp({ store, timeout });
    const call = service.run();
    await began;
    const deleted = cached.delete(service);
    await sleep(20);
    held.open();
    await Promise.all([call, deleted, sleep(5)]);
    assert.is(store.size, 0);
  }
});

test('without onError a repeated failure is logged once; an onError that throws fails no call', async () => {
  for (const onError of [undefined, throwing]) {
    const { service } = setUp({ store: mapWith({ get: throwing }), onError });
    const logged = await errorsLoggedBy(async () =>
      assert.equal([await service.run(), await service.run()], [1, 2]),
    );
    assert.equal(logged, [["decorator-registry: the cache 'test' was bypassed", down]]);
  }
});

test('without onError, the log of a failed tagsOf names the write, and says that the cache was cleared', async () => {
  const save = wrap({ save: async () => {} }, evicts(cache({ name: 'test' }), throwing)).save;
  const [[heading, error]] = await errorsLoggedBy(save);
  assert.match(heading, /'test' was cleared.*Object\.save.*\(result, args\)/);
  assert.is(error, down);
});

test('a delete before any call is refused if `key` needs to know the method, not sent astray', async () => {
  const store = new Keyv();
  const key = ([id], { name }) => [name, id];
  const [reader, writer] = [setUp({ store, key }), setUp({ store, key })];
  await reader.service.run(1);
  await assert.rejects(writer.cached.delete(writer.service, 1), {
    code: 'INVALID_ARGUMENT',
    message: /Use only `context.instance`/,
  });
  assert.is(await reader.service.run(1), 1);
});
