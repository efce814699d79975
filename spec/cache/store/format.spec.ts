import { readFileSync } from 'node:fs';
import { wrap } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { assert, test } from '../../support/index.ts';
import { byArgs, inStore, RICH } from '../tools.ts';

const fixture = (version) =>
  JSON.parse(readFileSync(new URL(`../format-${version}.json`, import.meta.url), 'utf8'));

const ARGS = [7, { b: RICH, a: Object.create(null) }];

/** Makes one call of each kind that the format tells apart, at a fixed time. Gives the results and the runs. */
async function callEachKind(entries) {
  Date.now = () => 1_800_000_000_000;
  const store = new Map(Object.entries(entries));
  const plain = inStore({ store }, async () => RICH);
  const options = { store, name: 'with tags', tags: byArgs, ttl: 1000, stale: 500 };
  const tagged = inStore(options, async ([tag]) => tag.length);
  const hashed = inStore({ store, name: 'hashed' }, async ([value]) => value.length);
  class Child extends plain.Service {}
  const results = [
    await plain.service.run(...ARGS),
    await new Child().run(...ARGS),
    await tagged.service.run('User é', 'a:1'),
    await tagged.service.run('long'.repeat(40)),
    await hashed.service.run('x'.repeat(2 ** 20)),
    await hashed.service.run(new Uint8Array(2 ** 20)),
  ];
  assert.equal([plain.errors, tagged.errors, hashed.errors].flat(), []);
  return { results, runs: plain.runs() + tagged.runs() + hashed.runs(), store };
}

test('what format 1.1 stored is still read', async () => {
  const { results, runs } = await callEachKind(fixture('1.1'));
  assert.equal([results, runs], [[RICH, RICH, 6, 160, 2 ** 20, 2 ** 20], 0]);
});

test('format 1.1 is what is written', async () => {
  const entries = fixture('1.1');
  const tokens = Object.entries(entries).filter(([, value]) => !value.startsWith('{'));
  const { store, runs } = await callEachKind(Object.fromEntries(tokens));
  assert.equal([Object.fromEntries(store), runs], [entries, 6]);
});

const withFormat1 = (options) => inStore({ store: new Map(Object.entries(fixture(1))), ...options });

test('a result in format 1 is not served to a subclass, nor by a cache with tags', async () => {
  const { Service } = withFormat1();
  assert.is(await new (class Child extends Service {})().run(...ARGS), 1);
  assert.equal(await new Service().run(...ARGS), RICH);
  assert.is(await withFormat1({ tags: () => ['a'] }).service.run(...ARGS), 1);
});

test("delete removes format 1's key, and clear replaces its generation", async () => {
  const [deleting, clearing] = [withFormat1(), withFormat1()];
  await deleting.cached.delete(deleting.service, ...ARGS);
  assert.equal([...deleting.store.keys()], ['test:generation']);
  await clearing.cached.clear();
  assert.isNot(clearing.store.get('test:generation'), fixture(1)['test:generation']);
  assert.equal([await deleting.service.run(...ARGS), await clearing.service.run(...ARGS)], [1, 1]);
});

test('a delete or a clear as format 1 does it reaches what is written now', async () => {
  const [generationKey, entryKey] = Object.keys(fixture(1));
  const { service, store } = inStore({ store: new Map() });
  const twice = async () => [await service.run(...ARGS), await service.run(...ARGS)];
  assert.equal(await twice(), [1, 1]);
  store.delete(entryKey);
  assert.equal(await twice(), [2, 2]);
  store.set(generationKey, 'another');
  assert.equal(await twice(), [3, 3]);
});

test('a view of a buffer is stored without the bytes around it, however deep it is', async () => {
  const pool = new Uint8Array(8192).map((_, i) => i);
  const views = () => ({
    deep: [pool.subarray(8, 12), new Int32Array(pool.buffer, 4, 2), new DataView(pool.buffer, 1, 2)],
  });
  const store = new Map();
  const load = wrap(async () => views(), cache({ store, name: 'views' }));
  await load();
  const stored = await load();
  assert.equal(stored, views());
  assert.equal(
    stored.deep.map(({ buffer }) => buffer.byteLength),
    [4, 8, 2],
  );
});
