import { inspect } from 'node:util';
import { before, decorator, facade, mapResult, through, wrap } from 'decorator-registry';
import { spyOn } from 'tinyspy';
import { assert, greeter, tag, test } from '../support/index.ts';

class Counter {
  static #made = 0;
  static Inner = class {};
  static made() {
    return this.#made;
  }
  #count = 0;
  label = 'clicks';
  add() {
    return ++this.#count;
  }
  twice() {
    return this.add() + this.add();
  }
  get count() {
    return this.#count;
  }
  set count(value) {
    this.#count = value;
  }
  get callback() {
    return Math.abs;
  }
  toJSON() {
    return { count: this.#count };
  }
}

const VIEWS = {
  wrap: (object) => wrap(object, tag('a')),
  through: (object) => through(object, (args, next) => `a(${next(args)})`),
};

for (const [name, view] of Object.entries(VIEWS)) {
  test(`${name}: methods run on the real object, which is untouched`, () => {
    const real = new Counter();
    const { add, twice } = view(real);
    assert.equal([add(), twice(), real.add(), Reflect.ownKeys(real)], ['a(1)', 'a(5)', 4, ['label']]);
  });

  test(`${name}: other properties read and write through`, () => {
    const real = new Counter();
    const seen = view(real);
    Object.assign(seen, { count: 7, extra: 1 });
    delete seen.label;
    assert.equal([real.count, seen.count, { ...real }, { ...seen }], [7, 7, { extra: 1 }, { extra: 1 }]);
    assert.equal(
      [seen.callback, seen.constructor, 'add' in seen, seen instanceof Counter],
      [Math.abs, Counter, true, true],
    );
    assert.is(seen.add, seen.add);
  });

  test(`${name}: built-in and frozen objects work`, () => {
    const map = view(new Map([[1, 'one']]));
    assert.equal([map.get(1), map.size, [...map]], ['a(one)', 1, [[1, 'one']]]);
    assert.equal([view(new Date(5)).getTime(), +view(new Date(5))], ['a(5)', 5]);
    const list = view(Object.freeze([1, 2]));
    assert.equal(
      [list.join(), Array.isArray(list), Object.keys(list), [...list]],
      ['a(1,2)', true, ['0', '1'], [1, 2]],
    );
    const frozen = view(Object.freeze({ greet: () => 'x', size: 1 }));
    assert.equal([frozen.greet(), Object.keys(frozen)], ['a(x)', ['greet', 'size']]);
    assert.throws(() => (frozen.size = 2), { name: 'TypeError' });
  });

  test(`${name}: a class has its static calls decorated, and is still a class`, () => {
    const Seen = view(Counter);
    class Sub extends Seen {}
    assert.equal(
      [Seen.made(), Seen.name, Seen.Inner, new Seen().add()],
      ['a(0)', 'Counter', Counter.Inner, 1],
    );
    assert.ok(new Counter() instanceof Seen && new Sub() instanceof Sub);
    assert.equal([new Counter() instanceof Sub, Sub.name], [false, 'Sub']);
    const callable = view(Object.assign((n) => n + 1, { get: () => 'x' }));
    assert.equal([callable(1), callable.call(null, 1), callable.get()], [2, 2, 'a(x)']);
  });

  test(`${name}: views stack`, () => {
    assert.is(wrap(view(new Counter()), tag('b')).add(), 'b(a(1))');
  });

  test(`${name}: what inherits from a view gets its own properties`, () => {
    const real = new Counter();
    const heir = Object.create(view(real));
    heir.label = 'mine';
    assert.equal([real.label, heir.label], ['clicks', 'mine']);
  });
}

for (const [name, view] of Object.entries({ ...VIEWS, facade: (object) => facade(object, {}) })) {
  test(`${name}: awaiting, logging and serialising a view do nothing odd`, async () => {
    for (const real of [new Counter(), new Date(0), new Map([[1, 2]]), [1], { a: 1, greet() {} }]) {
      const seen = view(real);
      assert.is(await seen, seen);
      assert.equal([inspect(seen), JSON.stringify(seen)], [inspect(real), JSON.stringify(real)]);
      assert.is(`${seen}`, `${real}`);
    }
    assert.is(await view(Promise.resolve(1)), 1);
  });
}

test('logging a view of a class shows the class', () => {
  assert.is(inspect(wrap(Counter, [])), inspect(Counter));
});

test('in a list the first is outermost; a pair is a reference', () => {
  const source = { mark: tag('ref') };
  assert.is(wrap(new Counter(), [tag('a'), [source, 'mark'], mapResult((n) => n * 10)]).add(), 'a(ref(10))');
  assert.is(wrap(new Counter(), [source, 'mark']).add(), 'ref(1)');
});

test('a factory runs once per view and method, and its context has the real object, under a stack too', () => {
  const real = new Counter();
  const contexts = [];
  const view = wrap(wrap(real, []), (next, context) => (contexts.push(context), next));
  assert.equal([view.add(), view.add()], [1, 2]);
  assert.equal(contexts, [{ instance: real, owner: real, key: 'add', kind: 'method', name: 'Counter.add' }]);
  assert.is(contexts[0].instance, real);
});

test('only and except choose methods, and only may name a protocol method', () => {
  const results = (options) => {
    const view = wrap(new Counter(), tag('a'), options);
    return [view.add(), view.twice(), typeof view.toJSON()];
  };
  assert.equal(results({ only: ['add', 'toJSON'] }), ['a(1)', 5, 'string']);
  assert.equal(results({ except: ['add'] }), [1, 'a(5)', 'object']);
});

test('a view follows a replaced or installed method, and can be spied on', () => {
  const Greeter = greeter();
  const view = wrap(new Greeter(), tag('view'));
  assert.is(view.greet(), 'view(x)');
  decorator([Greeter, 'greet']).set(tag('class')).install();
  assert.is(view.greet(), 'view(class(x))');
  const spy = spyOn(view, 'greet', () => 'spy');
  assert.is(view.greet(), 'view(spy)');
  spy.restore();
  assert.is(view.greet(), 'view(class(x))');
});

test('what is off is refused when the view is made', () => {
  const ok = before(() => {});
  assert.throws(() => wrap(undefined, ok), {
    code: 'INVALID_TARGET',
    message: /got undefined.*circular import/,
  });
  assert.throws(() => wrap({}, [ok, 5]), { code: 'INVALID_DECORATOR', message: /got 5/ });
  assert.throws(() => wrap({}, [Counter, 'nope']), { code: 'INVALID_DECORATOR', message: /Counter\.nope/ });
  assert.throws(() => wrap({}, ok, { only: 'add' }), {
    code: 'INVALID_ARGUMENT',
    message: /`only` must be an array/,
  });
  for (const option of ['only', 'except']) {
    const message = /Counter\.ad: no such method\. Did you mean `add`/;
    assert.throws(() => wrap(new Counter(), ok, { [option]: ['ad'] }), { code: 'INVALID_ARGUMENT', message });
  }
});
