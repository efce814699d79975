import { use, wrap } from 'decorator-registry';
import { cache, evicts } from 'decorator-registry/cache';
import { assert, test } from '../support/index.ts';
import { cachedBy, database } from './tools.ts';

test("delete of a class leaves another class's results, and an heir's statics", () => {
  const cached = cache();
  const [one, other] = [cachedBy(cached), cachedBy(cached)];
  const Heir = class extends one.Service {};
  const { run } = one.service;
  const all = () => [one.service.run(), other.service.run(), run.call(Heir)];
  assert.equal(all(), [1, 1, 2]);
  cached.delete(one.Service);
  assert.equal(all(), [3, 1, 2]);
});

test('a memoised getter keeps and hits inside a transaction, also after a write to another cache', async () => {
  const { db } = database();
  class Settings {
    @use(cache())
    get current() {
      return {};
    }
  }
  const write = wrap(() => db.current(), evicts(cache()));
  const settings = new Settings();
  const [first, second] = await db.run(() => [settings.current, (write(), settings.current)]);
  assert.ok(first === second && first === settings.current);
});

test('keys stay apart, and hit, however many property names there are', () => {
  const { service } = cachedBy(cache({ max: 4000 }));
  const names = Array.from({ length: 1500 }, (_, i) => [`${i}`, `;${i}:1`.padEnd(i % 200, '"')]).flat();
  const all = () => names.map((name) => service.run({ [name]: 1 }));
  const expected = names.map((_, i) => i + 1);
  assert.equal([all(), all()], [expected, expected]);
});
