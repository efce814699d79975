import { wrap } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import * as fc from 'fast-check';
import { assert, heapUsed, lazyQuery, test } from '../support/index.ts';
import { cachedBy } from './tools.ts';

test('results are kept per receiver, and a sync method stays sync', () => {
  const { Service, service } = cachedBy(cache());
  const frozen = Object.freeze(new Service());
  const { run } = service;
  const all = () => [service.run(), frozen.run(), run(), run.call('a'), run.call('b')];
  assert.equal(
    [all(), all()],
    [
      [1, 2, 3, 4, 5],
      [1, 2, 3, 4, 5],
    ],
  );
});

test('with a key, two classes of one name stay apart, and views of one class share', () => {
  const cached = cache({ key: () => 'same' });
  const [one, two] = [cachedBy(cached, () => 'one'), cachedBy(cached, () => 'two')];
  assert.equal([one.service.run(), two.service.run()], ['one', 'two']);
  class Row {
    load() {
      return {};
    }
  }
  assert.is(wrap(new Row(), cached).load(), wrap(new Row(), cached).load());
});

test('an error is never kept', () => {
  const { service } = cachedBy(cache(), (_, run) => JSON.parse(run === 1 ? '{' : '"ok"'));
  assert.throws(() => service.run(), { name: 'SyntaxError' });
  assert.is(service.run(), 'ok');
});

test('a lazy thenable is run once, and its value kept', async () => {
  const query = lazyQuery('rows');
  const { service } = cachedBy(cache(), () => query);
  assert.equal([await service.run(), await service.run(), query.started], ['rows', 'rows', 1]);
});

test('a method may recurse, and may clear its own cache', () => {
  const fib = cachedBy(cache(), ([n]) => (n < 2 ? n : fib.service.run(n - 1) + fib.service.run(n - 2)));
  assert.equal([fib.service.run(50), fib.runs()], [12_586_269_025, 51]);
  const cached = cache();
  const { service } = cachedBy(cached, (_, run) => (run === 1 && cached.clear(), run));
  assert.equal([service.run(), service.run(), service.run()], [1, 2, 2]);
});

test('max defaults to 1,000', () => {
  const { service, runs } = cachedBy(cache());
  for (let i = 0; i <= 1000; i++) service.run(i);
  assert.equal([service.run(1), service.run(0), runs()], [2, 1002, 1002]);
});

test('the least recently used result goes first, whatever is called and deleted', () => {
  const steps = fc.array(fc.tuple(fc.constantFrom('run', 'run', 'other', 'delete'), fc.nat(4)), {
    maxLength: 60,
    size: 'max',
  });
  const property = fc.property(steps, fc.integer({ min: 1, max: 5 }), (list, max) => {
    const cached = cache({ max });
    const { service, runs } = cachedBy(cached);
    const model = new Map();
    for (const [step, id] of list) {
      if (step === 'delete') {
        cached.delete(service, id);
        for (const key of ['run', 'other']) model.delete(key + id);
        continue;
      }
      const expected = model.get(step + id) ?? runs() + 1;
      assert.is(service[step](id), expected);
      model.delete(step + id);
      model.set(step + id, expected);
      if (model.size > max) model.delete(model.keys().next().value);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});

test('it sets no timers', () => {
  const timers = [];
  const { setTimeout } = globalThis;
  globalThis.setTimeout = (...args) => timers.push(args);
  try {
    const { service } = cachedBy(cache({ ttl: 1000 }));
    assert.equal([service.run(), service.run(), timers], [1, 1, []]);
  } finally {
    globalThis.setTimeout = setTimeout;
  }
});

for (const [what, call] of Object.entries({
  'distinct keys': ({ service }, i) => service.run(i % 2 ? i : { i }),
  'short-lived receivers': ({ Service }) => new Service().run(1),
})) {
  test(`memory stays bounded by max over a million ${what}`, async () => {
    const subject = cachedBy(cache({ max: 100 }));
    const before = await heapUsed();
    for (let i = 0; i < 1_000_000; i++) call(subject, i);
    const growth = (await heapUsed()) - before;
    assert.ok(growth < 2 * 2 ** 20, `grew by ${growth} bytes`);
    assert.is(subject.runs(), 1_000_000);
  });
}
