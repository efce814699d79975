import { before, locked, methodsOf } from 'decorator-registry';
import { scoped, skippable } from 'decorator-registry/scope';
import { assert, greeter, tag, test } from '../support/index.ts';

const RUNNERS = { 'scoped()': scoped, 'skip()': skippable(tag('a')).skip };

for (const [name, run] of Object.entries(RUNNERS)) {
  test(`${name} refuses what is no callback`, () => {
    for (const wrong of [undefined, 'text', Promise.resolve(), greeter()])
      assert.throws(() => run(wrong), {
        code: 'INVALID_ARGUMENT',
        message: /^\w+\(\): expected a callback, got /,
      });
  });

  test(`${name} refuses a generator function, whose body would run outside it`, () => {
    for (const wrong of [function* () {}, async function* () {}])
      assert.throws(() => run(wrong), { code: 'INVALID_ARGUMENT', message: /read the generator in there/ });
  });
}

test('a bad target, decorator or option is refused, and the property is untouched', () => {
  const Greeter = greeter();
  const { greet } = Greeter.prototype;
  scoped((decorator) => {
    const handle = decorator([Greeter, 'greet']);
    assert.throws(() => decorator([Greeter, 'gret']), {
      code: 'INVALID_TARGET',
      message: /Did you mean `greet`/,
    });
    assert.throws(() => decorator(), { code: 'INVALID_TARGET' });
    assert.throws(() => decorator([]), { code: 'INVALID_TARGET' });
    assert.throws(() => handle.set('text'), { code: 'INVALID_DECORATOR', message: /^Greeter.greet/ });
    assert.throws(() => handle.set(before), { code: 'INVALID_DECORATOR' });
    assert.throws(() => handle.set(tag('a'), { priorty: 1 }), {
      code: 'INVALID_ARGUMENT',
      message: /`priority`/,
    });
    assert.throws(() => handle.forget(undefined), { code: 'INVALID_DECORATOR' });
    assert.equal(handle.list(), []);
  });
  assert.is(Greeter.prototype.greet, greet);
});

test('install() and uninstall() say that a scope has neither', () => {
  const handle = scoped((decorator) => decorator([greeter(), 'greet']));
  assert.throws(() => handle.install(), { code: 'INVALID_ARGUMENT', message: /a scope has no install\(\)/ });
  assert.throws(() => handle.uninstall(), {
    code: 'INVALID_ARGUMENT',
    message: /a scope has no uninstall\(\)/,
  });
});

test('a frozen owner refuses the whole group, and every property is as it was', () => {
  const [Open, Frozen] = [greeter(), greeter()];
  class Heir extends greeter() {}
  Object.freeze(Frozen.prototype);
  const properties = () => [Open, Heir].map(({ prototype }) => Object.getOwnPropertyDescriptors(prototype));
  const expected = properties();
  scoped((decorator) => {
    const group = decorator(methodsOf([Open, Heir, Frozen]));
    assert.throws(() => group.set(tag('a')), { code: 'NOT_INSTALLABLE' });
    assert.equal([group.list(), properties(), new Open().greet()], [[], expected, 'x']);
  });
});

test('a lock on one target of a group refuses a change to all', () => {
  const service = { one: () => '1', two: () => '2' };
  scoped((decorator) => {
    decorator([service, 'one']).set(tag('a'), { name: 'guard' });
    decorator([service, 'two']).set(locked(tag('a')), { name: 'guard' });
    const group = decorator(methodsOf(service));
    assert.throws(() => group.forget('guard'), { code: 'LOCKED' });
    assert.throws(() => group.set(tag('b'), { name: 'guard' }), { code: 'LOCKED' });
    assert.equal([service.one(), service.two()], ['a(1)', 'a(2)']);
  });
});

test('a factory that gives no wrapper fails every call in its scope, and none outside', () => {
  const Greeter = greeter();
  scoped((decorator) => {
    decorator([Greeter, 'greet']).set(() => undefined);
    for (let i = 0; i < 2; i++) assert.throws(() => new Greeter().greet(), { code: 'INVALID_DECORATOR' });
  });
  assert.is(new Greeter().greet(), 'x');
});
