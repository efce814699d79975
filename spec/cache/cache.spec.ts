import { decorator, wrap } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { Keyv } from 'keyv';
import { assert, test } from '../support/index.ts';
import { rules } from './rules/index.ts';
import { cachedBy } from './tools.ts';

rules('memory', (options) => cache(options));
rules('Keyv', (options) => cache({ store: new Keyv(), name: 'test', ...options }));

test('an option that is off is refused when the decorator is made', () => {
  const OFF = [
    [{ ttl: -1 }, /`ttl` must be a positive number of milliseconds, got -1/],
    [{ ttl: 0 }, /`ttl`/],
    [{ ttl: '5' }, /`ttl`/],
    [{ max: 1.5 }, /`max` must be a whole number/],
    [{ timeout: Infinity }, /`timeout`/],
    [{ key: 'id' }, /`key` must be a function/],
    [{ store: {}, name: 'a' }, /`store` must be an object with get, set and delete/],
    [{ store: new Keyv() }, /a `store` needs a `name`.*Add one/],
    [{ tll: 5 }, /Did you mean `ttl`/],
    [5, /expected options/],
  ];
  for (const [options, message] of OFF)
    assert.throws(() => cache(options), { code: 'INVALID_ARGUMENT', message });
});

test('a setter and an async key are refused', () => {
  const object = { set value(_) {} };
  decorator([object, 'value']).set(cache()).install();
  assert.throws(() => (object.value = 1), { code: 'INVALID_TARGET', message: /a setter has no result/ });
  const { service } = cachedBy(cache({ key: async () => 1 }));
  assert.throws(() => service.run(), { code: 'INVALID_ARGUMENT', message: /`key` returned a promise/ });
});

test('a generator is refused, since a second caller would find it used up', () => {
  const view = wrap({ *sync() {}, async *later() {} }, cache());
  for (const key of ['sync', 'later', 'sync'])
    assert.throws(() => view[key](), { code: 'INVALID_TARGET', message: /Return an array/ });
});

test('an invalid ttl, stale, tags or transactions is refused when the decorator is made', () => {
  const INVALID = [
    [{ ttl: 5, stale: -1 }, /`stale` must be a number of milliseconds/],
    [{ stale: 5 }, /there is no `ttl`. Add one/],
    [{ tags: ['a'] }, /`tags` must be a function/],
    [{ transactions: {} }, /`transactions` must be what transactions\(\) returned/],
  ];
  for (const [options, message] of INVALID)
    assert.throws(() => cache(options), { code: 'INVALID_ARGUMENT', message });
});

test('a cache that is not called, or is written with @ and without `use`, is refused with the fix', () => {
  assert.throws(() => wrap({ run() {} }, cache), { code: 'INVALID_DECORATOR', message: /cache\(/ });
  const declare = () =>
    class {
      @cache()
      run() {}
    };
  assert.throws(declare, { code: 'INVALID_DECORATOR', message: /Write @use\(cache\(\)\)/ });
});
