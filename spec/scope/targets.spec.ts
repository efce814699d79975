// A scoped decorator runs exactly once for each call, whatever the target and whatever else is on it.

import { AsyncLocalStorage } from 'node:async_hooks';
import { promisify } from 'node:util';
import {
  container,
  decorate,
  decorator,
  facade,
  locked,
  shared,
  through,
  use,
  wrap,
} from 'decorator-registry';
import { scoped } from 'decorator-registry/scope';
import { around } from 'monkey-around';
import { spyOn } from 'tinyspy';
import { assert, greeter, sharedTag, sleep, tag, test } from '../support/index.ts';
import { asyncTag, scopeWith } from './tools.ts';

const bothWays = (receiver, key = 'greet', ...args) => [
  receiver[key](...args),
  decorate([receiver, key], args),
];

test('a static, a symbol, a field and one instance are targets', () => {
  const key = Symbol('key');
  class Thing {
    static make = () => 'static';
    field = () => 'field';
    [key]() {
      return 'symbol';
    }
    own() {
      return 'own';
    }
  }
  const [thing, other] = [new Thing(), new Thing()];
  const calls = () => [Thing.make(), thing[key](), thing.field(), thing.own(), other.field(), other.own()];
  const inScope = scopeWith(
    [
      [Thing, 'make'],
      [Thing, key],
      [thing, 'field'],
      [thing, 'own'],
    ],
    tag('a'),
  );
  assert.equal(inScope(calls), ['a(static)', 'a(symbol)', 'a(field)', 'a(own)', 'field', 'own']);
  assert.equal(calls(), ['static', 'symbol', 'field', 'own', 'field', 'own']);
  assert.equal(Object.keys(thing), ['field']);
});

test('a getter and a setter are targets, each by itself', () => {
  class Box {
    #value = 'x';
    get value() {
      return this.#value;
    }
    set value(value) {
      this.#value = value;
    }
  }
  class Crate extends Box {}
  const crate = new Crate();
  scoped((decorator) => {
    decorator([Box, 'value', 'get']).set(tag('get'));
    decorator([Crate, 'value', 'set']).set((next) => (value) => next(`${value}!`));
    crate.value = 'y';
    assert.equal([crate.value, decorate([crate, 'value', 'get'])], ['get(y!)', 'get(y!)']);
    decorate([crate, 'value', 'set'], ['z']);
  });
  assert.is(crate.value, 'z!');
});

test('built-ins are targets, also those that the library calls', () => {
  const map = new Map([[1, 'x']]);
  const calls = () => [Date.now() === 0, map.get(1), decorate([map, 'get'], [1])];
  const results = scoped((decorator) => {
    decorator([Date, 'now']).set(() => () => 0);
    decorator([Map, 'get']).set((next, { instance }) => (instance === map ? tag('a')(next) : next));
    return calls();
  });
  assert.equal(
    [results, calls()],
    [
      [true, 'a(x)', 'a(x)'],
      [false, 'x', 'x'],
    ],
  );
});

test('AsyncLocalStorage, on which scopes rest, is a target too', () => {
  const storage = new AsyncLocalStorage();
  const inScope = scopeWith([AsyncLocalStorage, 'getStore'], () => () => 'stub');
  assert.equal([inScope(() => storage.getStore()), storage.getStore()], ['stub', undefined]);
});

test("a parent's scoped decorators apply to inherited methods and through super, and a child's to the child alone", () => {
  const Base = greeter();
  class Heir extends Base {}
  class Child extends Base {
    greet() {
      return `child ${super.greet()}`;
    }
  }
  scoped((decorator) => {
    decorator([Heir, 'greet']).set(tag('heir'));
    decorator([Base, 'greet']).set(tag('base'));
    assert.equal(bothWays(new Base()), ['base(x)', 'base(x)']);
    assert.equal(bothWays(new Heir()), ['heir(base(x))', 'heir(base(x))']);
    assert.equal(bothWays(new Child()), ['child base(x)', 'base(child x)']);
  });
  assert.equal([...bothWays(new Heir()), ...bothWays(new Child())], ['x', 'x', 'child x', 'child x']);
});

test('each call of a recursion is decorated, on this receiver or another, sync or async', async () => {
  class Walker {
    walk(...rest) {
      return rest.length ? rest[0].walk(...rest.slice(1)) : 'end';
    }
    async wait(depth) {
      await sleep(1);
      return depth ? this.wait(depth - 1) : 'end';
    }
  }
  decorator([Walker, 'walk']).set(tag('g'));
  decorator([Walker, 'wait']).set(asyncTag('g'));
  const [one, other] = [new Walker(), new Walker()];
  await scoped(async (decorator) => {
    decorator([Walker, 'walk']).set(tag('a'));
    decorator([Walker, 'wait']).set(asyncTag('a'));
    assert.equal(bothWays(one, 'walk', one, other, one), ['a(a(a(a(end))))', 'a(g(a(a(a(end)))))']);
    assert.equal(await Promise.all(bothWays(one, 'wait', 2)), ['a(a(a(end)))', 'a(g(a(a(end))))']);
  });
});

test('a plain call that a global decorator makes during decorate() is a call of its own', async () => {
  class Users {
    async find(id) {
      return id;
    }
  }
  decorator([Users, 'find']).set((next, { instance }) => async (id) => {
    await sleep(1);
    return `${await instance.find('extra')} ${await next(id)} ${await next('again')}`;
  });
  const inScope = scopeWith([Users, 'find'], asyncTag('a'));
  assert.is(await inScope(() => decorate([Users, 'find'], ['x'])), 'a(a(extra) x again)');
});

test("decorate() on a parent in between does not make a child's scoped decorator run twice", () => {
  const Base = greeter();
  class Heir extends Base {}
  decorator([Base, 'greet']).set(tag('g'));
  const calls = () => [Heir, Base, Heir].map((type) => decorate([type, 'greet']));
  assert.equal(scopeWith([Heir, 'greet'], tag('a'))(calls), ['a(g(x))', 'g(x)', 'a(g(x))']);
});

test('what a method offers to util.promisify is decorated too', async () => {
  const api = {
    read: Object.assign((done) => done(null, 'callback'), { [promisify.custom]: async () => 'custom' }),
  };
  const inScope = scopeWith([api, 'read'], asyncTag('a'));
  const read = promisify(api.read);
  assert.equal(await Promise.all([inScope(read), read()]), ['a(custom)', 'custom']);
});

test("it stands outside what @use declared, even before the class's first instance", () => {
  class Service {
    @use(tag('used'))
    greet() {
      return 'x';
    }
    @use(tag('used'))
    field = () => 'x';
  }
  const inScope = scopeWith([Service, 'greet'], tag('a'));
  const service = new Service();
  assert.equal(
    inScope(() => bothWays(service)),
    ['a(used(x))', 'a(used(x))'],
  );
  const { field } = service;
  assert.equal(
    [scopeWith([service, 'field'], tag('a'))(() => field()), field(), service.greet()],
    ['a(used(x))', 'used(x)', 'used(x)'],
  );
});

test('views and facades that all flows share give each flow its own result', () => {
  const Greeter = greeter();
  const views = [
    wrap(new Greeter(), tag('view')),
    through(new Greeter(), (args, next) => `view(${next(args)})`),
    facade(Greeter, { postGreet: (args, result) => `view(${result})` }),
  ];
  for (const view of views) {
    view.greet();
    const [a, b] = ['a', 'b'].map((label) => scopeWith([Greeter, 'greet'], tag(label)));
    const { greet } = view;
    assert.equal(
      [a(() => view.greet()), b(() => greet()), view.greet()],
      ['view(a(x))', 'view(b(x))', 'view(x)'],
    );
  }
});

test('decorate() on a view runs it once', () => {
  const Greeter = greeter();
  const view = wrap(new Greeter(), tag('view'));
  const inScope = scopeWith([Greeter, 'greet'], tag('a'));
  const call = () => decorate([view, 'greet']);
  assert.is(inScope(call), 'view(a(x))');
  decorator([Greeter, 'greet']).set(tag('g'));
  assert.is(inScope(call), 'a(g(view(x)))');
});

test("decorate() runs a class's scoped decorators on a substitute from the container", () => {
  const Greeter = greeter();
  container.singleton(Greeter, () => ({ greet: () => 'substitute' }));
  const call = () => decorate([Greeter, 'greet']);
  assert.equal([scopeWith([Greeter, 'greet'], tag('a'))(call), call()], ['a(substitute)', 'substitute']);
});

test("a substitute that is also called by its own name gets the class's scoped decorators by the class's alone", () => {
  const [Greeter, Substitute] = [greeter(), greeter()];
  container.singleton(Greeter, () => new Substitute());
  decorator([Substitute, 'greet']).set(tag('g'));
  const calls = () => [Greeter, Substitute, Greeter, Substitute].map((type) => decorate([type, 'greet']));
  assert.equal(scopeWith([Greeter, 'greet'], tag('a'))(calls), ['g(a(x))', 'g(x)', 'g(a(x))', 'g(x)']);
});

test("it runs once around another library's wrapper, also an async one, and for references taken under that", async () => {
  const service = { load: async () => 'x' };
  decorator([service, 'load']).set(asyncTag('g')).install();
  const early = service.load;
  const remove = around(service, {
    load: (next) =>
      async function () {
        await sleep(1);
        return `foreign(${await next.call(this)})`;
      },
  });
  const inScope = scopeWith([service, 'load'], asyncTag('a'));
  const calls = () => Promise.all([...bothWays(service, 'load'), early.call(service)]);
  assert.equal(await inScope(calls), ['a(foreign(g(x)))', 'a(foreign(g(x)))', 'a(g(x))']);
  assert.equal(await calls(), ['foreign(g(x))', 'foreign(g(x))', 'g(x)']);
  remove();
});

test("a second install() over another library's wrapper does what it would do had there been no scope", () => {
  const results = [false, true].map((hasScope) => {
    const service = { load: () => 'x' };
    const handle = decorator([service, 'load']).set(tag('g')).install();
    const early = service.load;
    around(service, { load: sharedTag('foreign') });
    if (hasScope) scopeWith([service, 'load'], tag('a'));
    const calls = () => [service.load(), early.call(service)];
    return [(handle.install(), calls()), (handle.set(locked(tag('lock'))).install(), calls())];
  });
  assert.equal(results[1], results[0]);
  assert.equal(
    results[1].map(([, early]) => early),
    ['g(x)', 'lock(g(x))'],
  );
});

test('it goes on working under a later spy, and after that is restored', () => {
  const Greeter = greeter();
  const first = scopeWith([Greeter, 'greet'], tag('a'));
  const spy = spyOn(Greeter.prototype, 'greet');
  const second = scopeWith([Greeter, 'greet'], tag('b'));
  const calls = () => [first, second].flatMap((inScope) => inScope(() => bothWays(new Greeter())));
  assert.equal([calls(), spy.callCount], [['a(x)', 'a(x)', 'b(x)', 'b(x)'], 4]);
  spy.restore();
  assert.equal(calls(), ['a(x)', 'a(x)', 'b(x)', 'b(x)']);
});

test('a new set puts the pass-through back after the restore of an older spy has removed it', () => {
  const Greeter = greeter();
  const spy = spyOn(Greeter.prototype, 'greet');
  scopeWith([Greeter, 'greet'], tag('a'));
  spy.restore();
  assert.equal(
    scopeWith([Greeter, 'greet'], tag('b'))(() => bothWays(new Greeter())),
    ['b(x)', 'b(x)'],
  );
});

test('the pass-through passes for the method, and all scopes share one', () => {
  const service = { async load(_id, _options) {} };
  scopeWith([service, 'load'], tag('a'));
  const { load } = service;
  scopeWith([service, 'load'], tag('b'));
  assert.is(service.load, load);
  assert.equal([load.name, load.length, load.constructor.name], ['load', 2, 'AsyncFunction']);
});

test('a call finishes on the chain that it started with', () => {
  const Greeter = greeter();
  scoped((decorator) => {
    const handle = decorator([Greeter, 'greet']).set(tag('a'));
    handle.set((next) => () => (handle.forget(), next()));
    assert.equal([new Greeter().greet(), new Greeter().greet()], ['a(x)', 'x']);
  });
});

test('a decorator that a shared factory sets runs from the next call on', () => {
  const Greeter = greeter();
  scoped((decorator) => {
    const handle = decorator([Greeter, 'greet']);
    handle.set(shared((next) => (handle.set(tag('late')), sharedTag('a')(next))));
    assert.equal([new Greeter().greet(), new Greeter().greet()], ['a(x)', 'late(a(x))']);
  });
});

test("a generator's call is decorated in the caller's flow, and its body runs in the reader's", async () => {
  const Greeter = greeter();
  const source = {
    *sync() {
      yield new Greeter().greet();
    },
    async *async() {
      await sleep(1);
      yield new Greeter().greet();
    },
  };
  const [maker, reader] = ['maker', 'reader'].map((label) => scopeWith([Greeter, 'greet'], tag(label)));
  for (const key of ['sync', 'async']) {
    const generator = maker((decorator) => {
      decorator([source, key]).set((next) => () => Object.assign(next(), { isDecorated: true }));
      return source[key]();
    });
    assert.equal([generator.isDecorated, (await reader(() => generator.next())).value], [true, 'reader(x)']);
  }
});
