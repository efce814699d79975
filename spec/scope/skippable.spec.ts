import { createRequire } from 'node:module';
import { before, decorate, decorator, locked, shared, use, when, wrap } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { scoped, skippable } from 'decorator-registry/scope';
import { assert, greeter, sharedTag, sleep, tag, test } from '../support/index.ts';
import { counting, scopeWith } from './tools.ts';

/** Each gives a call of a method that returns `x`. */
const WAYS = {
  install(factory, Greeter = greeter()) {
    decorator([Greeter, 'greet']).set(factory).install();
    return () => new Greeter().greet();
  },
  decorate(factory, Greeter = greeter()) {
    decorator([Greeter, 'greet']).set(factory);
    return () => decorate([Greeter, 'greet']);
  },
  '@use'(factory) {
    class Greeter {
      @use(factory)
      greet() {
        return 'x';
      }
    }
    return () => new Greeter().greet();
  },
  'a view': (factory) => wrap(new (greeter())(), factory).greet,
  'a wrapped function': (factory) => wrap(() => 'x', factory),
  when: (factory) => WAYS.install(when(() => true, factory)),
  'a reference': (factory) => WAYS.install([{ factory }, 'factory']),
};

for (const [way, attach] of Object.entries(WAYS)) {
  test(`with ${way}, it runs, but for calls inside skip()`, () => {
    for (const inner of [
      tag('a'),
      shared(sharedTag('a')),
      [{ tag: tag('a') }, 'tag'],
      when(() => true, tag('a')),
    ]) {
      const factory = skippable(inner);
      const call = attach(factory);
      assert.equal([factory.skip(call), call(), factory.skip(call)], ['x', 'a(x)', 'x']);
    }
  });
}

test('a scoped decorator can be skipped, and a skip holds in a scope inside it', () => {
  const Greeter = greeter();
  const factory = skippable(tag('a'));
  const call = () => new Greeter().greet();
  assert.equal(
    scopeWith([Greeter, 'greet'], factory)(() => [call(), factory.skip(call)]),
    ['a(x)', 'x'],
  );
  assert.is(factory.skip(() => scopeWith([Greeter, 'greet'], factory))(call), 'x');
});

test('a skip holds across awaits and past its callback, in its own flow alone', async () => {
  const factory = skippable(tag('a'));
  const call = WAYS.install(factory);
  const later = async (ms) => (await sleep(ms), call());
  const [outliving] = factory.skip(() => [later(5)]);
  assert.equal(await Promise.all([factory.skip(() => later(3)), later(1), outliving, later(4)]), [
    'x',
    'a(x)',
    'x',
    'a(x)',
  ]);
  assert.is(call(), 'a(x)');
});

test('a skip ends with an error too', () => {
  const factory = skippable(tag('a'));
  const call = WAYS.install(factory);
  assert.throws(() => factory.skip(() => JSON.parse('{')), { name: 'SyntaxError' });
  assert.is(call(), 'a(x)');
});

test('it skips that decorator alone, not the original or another made from it, and skips add up', () => {
  const Greeter = greeter();
  const original = tag('a');
  const [one, other] = [skippable(original), skippable(original)];
  decorator([Greeter, 'greet']).set(original).set(one).set(other).install();
  const call = () => new Greeter().greet();
  assert.equal(
    [call(), one.skip(call), one.skip(() => one.skip(call)), one.skip(() => other.skip(call))],
    ['a(a(a(x)))', 'a(a(x))', 'a(a(x))', 'a(x)'],
  );
  assert.is(original.skip, undefined);
});

test('skips stay apart where a test has replaced randomUUID with a constant', () => {
  const require = createRequire(import.meta.url);
  const { skippable } = require('decorator-registry/scope');
  const [one, other] = scoped((decorator) => {
    decorator([require('node:crypto'), 'randomUUID']).set(() => () => 'constant');
    return [skippable(tag('a')), skippable(tag('b'))];
  });
  assert.is(one.skip(WAYS.install(other)), 'b(x)');
});

test('the decorator keeps its state for each receiver through a skip', () => {
  const Greeter = greeter();
  const factory = skippable(counting);
  decorator([Greeter, 'greet']).set(factory).install();
  const [one, other] = [new Greeter(), new Greeter()];
  assert.equal(
    [one.greet(), factory.skip(() => one.greet()), one.greet(), other.greet()],
    ['x1', 'x', 'x2', 'x1'],
  );
});

test('it keeps the name and the members of the decorator', () => {
  let runs = 0;
  const service = { run: () => ++runs };
  const cached = skippable(cache());
  const handle = decorator([service, 'run']).set(cached).install();
  assert.equal([service.run(), cached.skip(() => service.run()), service.run()], [1, 2, 1]);
  cached.clear();
  assert.equal(
    [service.run(), handle.list(), handle.forget(cached).list()],
    [3, [{ name: 'cache', priority: 0 }], []],
  );
});

test('a locked decorator cannot be made skippable, nor a skippable one locked, however it is held', () => {
  const holders = [
    (inner) => inner,
    (inner) => when(() => true, inner),
    shared,
    (inner) => [{ inner }, 'inner'],
  ];
  for (const hold of holders) {
    assert.throws(() => skippable(hold(locked(tag('a')))), { code: 'LOCKED', message: /cannot be skipped/ });
    assert.throws(() => locked(hold(skippable(tag('a')))), { code: 'LOCKED', message: /is skippable/ });
  }
});

test('skippable() refuses what is no decorator, and is none itself', () => {
  for (const wrong of [undefined, 'guard', before, cache])
    assert.throws(() => skippable(wrong), { code: 'INVALID_DECORATOR', message: /^skippable\(\)/ });
  assert.throws(() => decorator([greeter(), 'greet']).set(skippable), { code: 'INVALID_DECORATOR' });
});
