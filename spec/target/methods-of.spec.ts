import { decorator, methodsOf } from 'decorator-registry';
import { assert, tag, test } from '../support/index.ts';

const SECRET = Symbol('secret');

class Base {
  close() {}
  toJSON() {}
  static create() {}
}
class Users extends Base {
  field = () => {};
  Model = class {};
  async find() {}
  async *stream() {}
  count() {}
  then() {}
  [SECRET]() {}
  [Symbol.iterator]() {}
  get size() {
    throw new Error('a getter ran');
  }
  static async seed() {}
}
class Orders extends Base {
  place() {}
}

const keys = (...args) => methodsOf(...args).map(([, key]) => key);

test('it gives every method of the instances, inherited ones too, and runs no getter', () => {
  assert.equal(methodsOf(Orders), [
    [Orders, 'place'],
    [Orders, 'close'],
  ]);
  assert.equal(keys(Users), ['find', 'stream', 'count', SECRET, 'close']);
});

test('an arrow-function field is found on an instance alone, and a class in a field is no method', () => {
  const users = new Users();
  assert.equal(methodsOf(users, { inherited: false }), [[users, 'field']]);
  assert.equal(keys(users), ['field', ...keys(Users)]);
});

test('each option narrows the choice', () => {
  assert.equal(keys(Users, { only: ['count', 'toJSON'] }), ['count', 'toJSON']);
  assert.equal(keys(Users, { except: ['close', SECRET] }), ['find', 'stream', 'count']);
  assert.equal(keys(Users, { match: /^c/g }), ['count', 'close']);
  assert.equal(keys(Users, { async: true }), ['find']);
  assert.equal(keys(Orders, { inherited: false }), ['place']);
  assert.equal(methodsOf(Users, { static: true }), [
    [Users, 'seed', 'static'],
    [Users, 'create', 'static'],
  ]);
});

test('a function in `match` gets the owner, key, kind and name', () => {
  const seen = [];
  assert.equal(keys(Orders, { match: (subject) => seen.push(subject) === 1 }), ['place']);
  assert.equal(seen[0], { owner: Orders, key: 'place', kind: 'method', name: 'Orders.place' });
});

test('a decorator runs once for each implementation, in whatever order the owners come', () => {
  class Top {
    run() {
      return 'top';
    }
  }
  class Heir extends Top {}
  class Override extends Heir {
    run() {
      return `override ${super.run()}`;
    }
  }
  const heir = new Heir();
  const targets = methodsOf([heir, Override, Heir, Top, Top]);
  assert.equal(targets, [
    [Override, 'run'],
    [Top, 'run'],
  ]);
  decorator(targets).set(tag('a')).install();
  assert.equal([heir.run(), new Override().run()], ['a(top)', 'a(override a(top))']);
});

test('two classes that inherit a method each get it', () => {
  assert.equal(methodsOf([Users, Orders], { only: ['close'] }), [
    [Users, 'close'],
    [Orders, 'close'],
  ]);
});

test('a key that is both a method and a static comes with its kind', () => {
  class Both {
    find() {}
    static find() {}
  }
  assert.equal(methodsOf(Both), [[Both, 'find', 'method']]);
});

const MISTAKES = {
  'a misspelt name in only': [[Users, { only: ['fnd'] }], /`only` names 'fnd'.*Did you mean `find`/],
  'a misspelt name in except': [[[Users, Orders], { except: ['clos'] }], /`except` names 'clos'.*`close`/],
  'a field named on its class': [[Users, { only: ['field'] }], /pass an instance/],
  'a choice of nothing': [[Orders, { async: true }], /no method/],
  'no owners': [[[]], /no method|owner/],
  'an undefined owner': [[[Users, undefined]], /circular import/],
  'statics of an instance': [[new Orders(), { static: true }], /Pass its class/],
  'an unknown option': [[Users, { exclude: [] }], /no option `exclude`/],
  'a string as the pattern': [[Users, { match: 'find' }], /a RegExp or a function/],
};

for (const [mistake, [args, message]] of Object.entries(MISTAKES)) {
  test(`${mistake} is an error`, () =>
    assert.throws(() => methodsOf(...args), { name: 'DecoratorError', message }));
}
