import { before, decorate, decorator, events, locked, methodsOf, use, when } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { around } from 'monkey-around';
import { spyOn } from 'tinyspy';
import { assert, greeter, tag, test } from '../support/index.ts';

const LOCKED = { code: 'LOCKED', message: /Greeter\.greet: '\w+' is locked/ };

function guarded(guard = locked(tag('guard')), options = {}) {
  const Greeter = greeter();
  const handle = decorator([Greeter, 'greet']).set(guard, options).set(tag('other')).install();
  return { Greeter, handle, greet: () => new Greeter().greet() };
}

const CLEAN_UPS = {
  'forget()': (handle) => handle.forget(),
  'flush()': () => decorator().flush(),
  disposal: (handle) => handle[Symbol.dispose](),
};

for (const [name, cleanUp] of Object.entries(CLEAN_UPS)) {
  test(`${name} leaves a locked decorator in place and running, also inside when`, () => {
    for (const guard of [locked(tag('guard')), when(() => true, locked(tag('guard')))]) {
      const { handle, greet } = guarded(guard);
      cleanUp(handle);
      assert.equal([greet(), handle.list().length], ['guard(x)', 1]);
    }
  });

  test(`${name} leaves a lock that @use declared`, () => {
    class Greeter {
      @use(locked(tag('guard'))) greet() {
        return 'x';
      }
    }
    cleanUp(decorator([Greeter, 'greet']).set(tag('other')).install());
    assert.is(new Greeter().greet(), 'guard(x)');
  });
}

test('forgetting, replacing or uninstalling it is refused, and changes nothing', () => {
  const inner = tag('guard');
  const guard = locked(inner);
  const { handle, greet } = guarded(guard, { name: 'auth' });
  const heard = [];
  for (const name of ['set', 'forget', 'uninstall']) events.on(name, () => heard.push(name));

  for (const which of [guard, inner, 'auth']) assert.throws(() => handle.forget(which), LOCKED);
  assert.throws(() => handle.set(tag('open'), { name: 'auth' }), LOCKED);
  assert.throws(() => handle.uninstall(), LOCKED);
  assert.equal([greet(), heard], ['other(guard(x))', []]);
});

test('a refusal names the hook, as explain does, and forget takes that name', () => {
  function requireAdmin() {}
  function audit() {}
  const { handle } = guarded(locked(before(requireAdmin)));
  const expected = { code: 'LOCKED', message: /'before\(requireAdmin\)' is locked/ };
  assert.throws(() => handle.forget('before(requireAdmin)'), expected);
  assert.throws(() => handle.uninstall(), { message: /dispose of it/ });

  handle.set(before(audit)).forget('before(audit)');
  assert.is(handle.list().length, 2);
});

test('a lock on one target of a group refuses for all', () => {
  const shop = { buy: () => 'buy', sell: () => 'sell' };
  const group = decorator(methodsOf(shop)).set(tag('a'), { name: 'a' }).install();
  decorator([shop, 'sell']).set(locked(tag('b')), { name: 'b' });
  decorator([shop, 'buy']).set(tag('b'), { name: 'b' });

  assert.throws(() => group.forget('b'), { code: 'LOCKED' });
  assert.throws(() => group.set(tag('c'), { name: 'b' }), { code: 'LOCKED' });
  assert.throws(() => group.uninstall(), { code: 'LOCKED' });
  assert.equal([shop.buy(), shop.sell()], ['b(a(buy))', 'b(a(sell))']);
});

test('locking leaves the decorator that it was given unlocked', () => {
  const guard = tag('guard');
  locked(guard);
  const { handle, greet } = guarded(guard);
  handle.forget(guard);
  assert.is(greet(), 'other(x)');
});

test('it installs nothing, and a decorator further out can answer first', () => {
  const Greeter = greeter();
  const handle = decorator([Greeter, 'greet']).set(locked(tag('guard')));
  assert.equal([new Greeter().greet(), decorate([Greeter, 'greet'])], ['x', 'guard(x)']);
  handle.set(() => () => 'first');
  assert.is(decorate([Greeter, 'greet']), 'first');
});

test('it takes a reference, and keeps a decorator’s name and members', () => {
  assert.is(guarded(locked([{ guard: tag('guard') }, 'guard'])).greet(), 'other(guard(x))');
  assert.is(guarded(locked(before(() => {}))).handle.list()[1].name, 'before');

  let runs = 0;
  const kept = locked(cache());
  const clock = { now: () => ++runs };
  decorator([clock, 'now']).set(kept).install();
  const first = [clock.now(), clock.now()];
  void kept.clear();
  assert.equal([...first, clock.now()], [1, 1, 2]);
});

test('install() puts back an install that a spy’s restore overwrote', () => {
  const Greeter = greeter();
  const spy = spyOn(Greeter.prototype, 'greet');
  const handle = decorator([Greeter, 'greet'])
    .set(locked(tag('guard')))
    .install();
  spy.restore();
  assert.is(new Greeter().greet(), 'x');
  handle.install();
  assert.equal([new Greeter().greet(), decorate([Greeter, 'greet'])], ['guard(x)', 'guard(x)']);
});

test('install() under another library’s wrapper runs a lock once, before and after that wrapper goes', () => {
  const { Greeter, handle, greet } = guarded();
  const remove = around(Greeter.prototype, { greet: (next) => () => `foreign(${next()})` });
  handle.install().install();
  assert.equal(greet().match(/\w+/g).sort(), ['foreign', 'guard', 'other', 'x']);
  remove();
  assert.is(greet(), 'other(guard(x))');
});
