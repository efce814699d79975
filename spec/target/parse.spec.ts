import { decorate, decorator } from 'decorator-registry';
import { assert, greeter, tag, test } from '../support/index.ts';

test('a class and its prototype are one target; two classes of one name are two', () => {
  const [One, Two] = [greeter(), greeter()];
  decorator([One.prototype, 'greet']).set(tag('a'));
  assert.equal(
    [One, One.prototype, Two].map((owner) => decorate([owner, 'greet'])),
    ['a(x)', 'a(x)', 'x'],
  );
});

test('the kind tells a method from a static, and a getter from a setter', () => {
  class Both {
    static make() {
      return 'static';
    }
    make() {
      return 'method';
    }
    get value() {
      return this.stored;
    }
    set value(value) {
      this.stored = value;
    }
  }
  decorator([Both, 'make', 'static']).set(tag('s'));
  decorator([Both, 'make', 'method']).set(tag('m'));
  decorator([Both, 'value', 'get']).set(tag('g'));
  decorator([Both, 'value', 'set']).set((next) => (value) => next(`${value}!`));
  assert.is(decorate([Both, 'make', 'static']), 's(static)');
  assert.is(decorate([Both, 'make', 'method']), 'm(method)');
  assert.is(decorate([Both, 'value', 'set'], ['v']), undefined);
  assert.is(decorate([Both, 'value', 'get']), 'g(v!)');
  assert.throws(() => decorate([Both, 'make']), { code: 'AMBIGUOUS_TARGET' });
});

test('what every class inherits makes no key ambiguous', () => {
  class Command {
    call() {
      return 'call';
    }
    toString() {
      return 'text';
    }
    name() {
      return 'name';
    }
    static valueOf() {
      return 'value';
    }
  }
  const results = ['call', 'toString', 'name', 'valueOf'].map((key) => {
    decorator([Command, key]).set(tag('a'));
    return decorate([Command, key]);
  });
  assert.equal(results, ['a(call)', 'a(text)', 'a(name)', 'a(value)']);
});

test('symbols, bare objects, functions and proxies are owners and keys too', () => {
  const key = Symbol('secret');
  const owners = [
    Object.assign(Object.create(null), { [key]: () => 'x' }),
    Object.assign(() => {}, { [key]: () => 'x' }),
    new Proxy({}, { get: (_, asked) => (asked === key ? () => 'x' : undefined) }),
  ];
  const results = owners.map((owner) => {
    decorator([owner, key]).set(
      (next, { name }) =>
        () =>
          `${name} ${next()}`,
    );
    return decorate([owner, key]);
  });
  assert.equal(results, ['Object[secret] x', 'anonymous[secret] x', 'Object[secret] x']);
});

test('finding a target runs no getter', () => {
  let reads = 0;
  const object = {
    get value() {
      return ++reads;
    },
  };
  decorator([object, 'value']).set(tag('a')).install();
  assert.is(reads, 0);
  assert.is(object.value, 'a(1)');
});
