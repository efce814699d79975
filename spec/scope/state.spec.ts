// What is kept between calls belongs to one scope, or to all flows with no scope having a part in it.

import { container, decorate, decorator, shared, when, wrap } from 'decorator-registry';
import { scoped, skippable } from 'decorator-registry/scope';
import { assert, gate, greeter, heapUsed, sharedTag, sleep, tag, test } from '../support/index.ts';
import { counting, openScope, scopeWith } from './tools.ts';

test("a scoped factory's state is for one receiver in one scope, in plain calls and decorate() alike", () => {
  for (const factory of [counting, when(() => true, counting), skippable(counting)]) {
    const Greeter = greeter();
    const [one, other] = [new Greeter(), new Greeter()];
    const calls = () => [one.greet(), decorate([one, 'greet']), other.greet()];
    const [a, b] = [0, 1].map(() => scopeWith([Greeter, 'greet'], factory));
    assert.equal(
      [a(calls), b(calls), a(calls)],
      [
        ['x1', 'x2', 'x1'],
        ['x1', 'x2', 'x1'],
        ['x3', 'x4', 'x2'],
      ],
    );
  }
});

test('it keeps its state when a decorator is set outside it, in another scope or on another target', () => {
  const Base = greeter();
  class Child extends Base {
    greet() {
      return 'child';
    }
  }
  const [base, child] = [new Base(), new Child()];
  const calls = () => [base.greet(), decorate([child, 'greet'])];
  const inScope = scopeWith([Base, 'greet'], counting);
  assert.equal(inScope(calls), ['x1', 'child1']);
  scopeWith([Base, 'greet'], tag('other'))(calls);
  decorator([greeter(), 'greet']).set(tag('g')).install();
  inScope((decorator) => decorator([Base, 'greet']).set(tag('a')));
  assert.equal(inScope(calls), ['a(x2)', 'a(child2)']);
  assert.equal(inScope(() => scopeWith([Base, 'greet'], tag('b')))(calls), ['b(a(x3))', 'b(a(child3))']);
});

for (const isInstalled of [true, false]) {
  test(`a global decorator that is ${isInstalled ? 'installed' : 'only set'} keeps one state as scopes come and go`, () => {
    const Base = greeter();
    class Heir extends Base {}
    const heir = new Heir();
    for (const owner of [Base, Heir]) {
      const handle = decorator([owner, 'greet']).set(counting);
      if (isInstalled) handle.install();
    }
    const call = () => decorate([heir, 'greet']);
    const results = [
      call(),
      ...[Base, Heir, heir].map((owner) => scopeWith([owner, 'greet'], tag('a'))(call)),
      call(),
    ];
    assert.equal(results, ['x11', 'a(x2)2', 'a(x33)', 'a(x44)', 'x55']);
  });
}

test("a substitute's global decorator keeps its state when its class gets a scoped one", () => {
  const [Greeter, Substitute] = [greeter(), greeter()];
  container.singleton(Greeter, () => new Substitute());
  decorator([Substitute, 'greet']).set(counting);
  const call = () => decorate([Greeter, 'greet']);
  assert.equal([call(), scopeWith([Greeter, 'greet'], tag('a'))(call), call()], ['x1', 'a(x)2', 'x3']);
});

test('a global factory runs outside the scope and the skips of the call that first needs it', () => {
  const ATTACH = {
    plain: (object, factory) => (decorator([object, 'greet']).set(factory).install(), object),
    shared: (object, factory) => ATTACH.plain(object, shared(factory)),
    when: (object, factory) =>
      ATTACH.plain(
        object,
        when(() => true, factory),
      ),
    reference: (object, factory) => ATTACH.plain(object, [{ factory }, 'factory']),
    view: (object, factory) => wrap(object, factory),
  };
  const config = { read: () => 'real' };
  const global = skippable(tag('g'));
  decorator([config, 'read']).set(global).install();
  const reading = () => {
    const value = config.read();
    return () => value;
  };
  for (const [way, attach] of Object.entries(ATTACH)) {
    const object = attach({ greet() {} }, reading);
    const first = scopeWith([config, 'read'], tag('a'))(() => global.skip(() => object.greet()));
    assert.equal([way, first, object.greet()], [way, 'g(real)', 'g(real)']);
  }
});

test("a scope's own factory runs inside it", () => {
  const service = { read: () => 'real', greet() {} };
  const reading = () => {
    const value = service.read();
    return () => value;
  };
  for (const factory of [reading, shared(reading), when(() => true, reading), [{ reading }, 'reading']]) {
    const inScope = scopeWith([service, 'read'], tag('a'));
    assert.is(
      inScope((decorator) => (decorator([service, 'greet']).set(factory), service.greet())),
      'a(real)',
    );
  }
});

test('what the container keeps is made outside the scope that first asks, and so is the work that it starts', async () => {
  const config = { read: () => 'real' };
  const service = () =>
    class Service {
      value = config.read();
      later = sleep(1).then(() => config.read());
    };
  const [Constructed, Singleton, Bound] = [service(), service(), service()];
  container.singleton(Singleton, () => new Singleton()).bind(Bound, () => new Bound());
  const instances = scopeWith(
    [config, 'read'],
    tag('a'),
  )(() => [Constructed, Singleton, Bound].map(container.resolve));
  assert.equal(
    instances.map(({ value }) => value),
    ['real', 'real', 'a(real)'],
  );
  assert.equal(await Promise.all(instances.map(({ later }) => later)), ['real', 'real', 'a(real)']);
});

/** How many of the objects that `use` is given outlive a collection. */
async function survivors(use) {
  const refs = [];
  for (let i = 0; i < 50; i++) refs.push(await (async (held) => (await use(held), new WeakRef(held)))({}));
  await heapUsed();
  return refs.filter((ref) => ref.deref()).length;
}

const FORMS = {
  'a plain factory': (held) => (next) => () => [held, next()],
  'a shared factory': (held) => shared((next) => sharedTag(typeof held)(() => [held, next])),
  'when()': (held) => when(() => true, FORMS['a plain factory'](held)),
  'skippable()': (held) => skippable(FORMS['a plain factory'](held)),
  'a reference': (held) => [{ factory: FORMS['a plain factory'](held) }, 'factory'],
};

for (const [form, holding] of Object.entries(FORMS)) {
  test(`a finished scope with ${form} is collected, while its receivers live`, async () => {
    const Greeter = greeter();
    decorator([Greeter, 'greet']).set(tag('g'));
    const receiver = new Greeter();
    const request = (held) =>
      scoped(async (decorator) => {
        decorator([Greeter, 'greet']).set(holding(held));
        await sleep(0);
        return void [receiver.greet(), decorate([receiver, 'greet']), decorate([Greeter, 'greet'])];
      });
    assert.is(await survivors(request), 0);
    assert.is(receiver.greet(), 'x');
  });
}

test('a scope whose flow still waits is not collected', async () => {
  const [Greeter, waiting] = [greeter(), gate()];
  const request = (held) =>
    void scoped(async (decorator) => {
      decorator([Greeter, 'greet']).set(FORMS['a plain factory'](held));
      await waiting;
    });
  assert.is(await survivors(request), 50);
  waiting.open();
});

test('a scope that stays open holds no receiver, and no owner that it has forgotten', async () => {
  const Greeter = greeter();
  const inScope = openScope((decorator) => decorator([Greeter, 'greet']).set(tag('a')));
  const use = (held) =>
    inScope((decorator) => {
      Object.setPrototypeOf(held, Greeter.prototype);
      const handle = decorator([held, 'greet']).set(tag('b'));
      assert.equal([held.greet(), decorate([held, 'greet'])], ['b(a(x))', 'b(a(x))']);
      handle.forget();
    });
  assert.is(await survivors(use), 0);
  assert.is(
    inScope(() => new Greeter().greet()),
    'a(x)',
  );
});
