import { wrap } from 'decorator-registry';
import { cache, evicts } from 'decorator-registry/cache';
import * as fc from 'fast-check';
import { assert, lazyQuery, test } from '../support/index.ts';
import { byArgs, cachedBy, database, pass } from './tools.ts';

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

test('a large max costs no memory until it is used', () => {
  const used = () => process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
  const before = used();
  const { service } = cachedBy(cache({ max: 10_000_000 }));
  service.run();
  assert.ok(used() - before < 10e6);
});

test('a sync method stays sync with every option, and is never served stale', () => {
  const cached = cache({ ttl: () => 60_000, stale: 60_000, tags: byArgs, transactions: database().db });
  const { service } = cachedBy(cached);
  const save = wrap(
    () => 'saved',
    evicts(cached, () => ['a']),
  );
  assert.equal([service.run('a'), service.run('a'), save(), service.run('a')], [1, 1, 'saved', 2]);
  assert.equal([cached.invalidate('a'), service.run('a')], [undefined, 3]);
  pass(60_000);
  assert.is(service.run('a'), 4);
});

test("a sync method's iterator is not kept, and a page of results with a `next` is", () => {
  const keys = wrap(() => new Set(['tea']).keys(), cache());
  assert.equal([...keys(), ...keys()], ['tea', 'tea']);
  const page = wrap(() => ({ rows: [], next() {} }), cache());
  assert.is(page(), page());
});

test('an async method or function rejects, rather than throws, for a key that cannot be made', async () => {
  const cached = cache({ key: () => JSON.parse('{') });
  for (const call of [wrap({ async run() {} }, cached).run, wrap(async () => {}, cached)])
    await assert.rejects(call(), { name: 'SyntaxError' });
});

test('a cached method can call itself 700 deep', () => {
  const { service } = cachedBy(cache(), ([n]) => n && n + service.run(n - 1));
  assert.is(service.run(700), 245_350);
});
