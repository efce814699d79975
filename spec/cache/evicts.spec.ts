import { wrap } from 'decorator-registry';
import { cache, evicts } from 'decorator-registry/cache';
import { assert, test } from '../support/index.ts';

test('evicts refuses what is no cache, and a tagsOf that is no function', () => {
  for (const given of [undefined, [], cache, [cache(), {}], { invalidate() {}, clear() {} }])
    assert.throws(() => evicts(given), { code: 'INVALID_ARGUMENT', message: /Pass what cache\(\) returned/ });
  assert.throws(() => evicts(cache(), ['a']), { code: 'INVALID_ARGUMENT', message: /expected a function/ });
  assert.throws(() => wrap({ save() {} }, evicts), { code: 'INVALID_DECORATOR', message: /evicts\(/ });
});

test('evicts refuses a generator, which would write after it', () => {
  const view = wrap({ *save() {} }, evicts(cache()));
  assert.throws(() => view.save(), { code: 'INVALID_TARGET', message: /Return an array/ });
});
