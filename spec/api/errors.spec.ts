import { container, decorate, decorator, DecoratorError, events, shared } from 'decorator-registry';
import { assert, tag, test } from '../support/index.ts';

class Person {
  onClick = () => {};
  static both() {}
  both() {}
  get age() {
    return 1;
  }
  set age(_) {}
  makeFullName() {
    return 'x';
  }
}
class Needy {
  constructor(dependency) {
    this.dependency = dependency;
  }
  run() {}
}
const target = [Person, 'makeFullName'];
const handle = () => decorator(target);

const REFUSALS = {
  INVALID_TARGET: [
    [
      () => decorator([Person, 'makeFulName']),
      /^Person\.makeFulName: no such method.*Did you mean `makeFullName`\?$/,
    ],
    [() => decorator([Person, 'onClick']), /instance field.*target an instance/],
    [() => decorate([Person, 'onClick']), /instance field/],
    [() => decorator([{ size: 1 }, 'size']), /Object\.size: no such method or accessor\. Name a method/],
    [() => decorator([Person, 'constructor']), /no such method/],
    [() => decorator([undefined, 'run']), /got \[undefined, 'run'\].*circular import/],
    [() => decorator(undefined), /got undefined\. Write \[Class, 'method'\]/],
    [() => decorate(null), /got null\. Write/],
    [() => decorate('Person@makeFullName'), /got 'Person@makeFullName'\. Write/],
    [() => decorator([Person, 5]), /got \[Person, 5\]/],
    [() => decorator([...target, 'static']), /it is no 'static'\. Use the kind 'method'/],
    [
      () => (container.bind(Needy, () => ({})), decorate([Needy, 'run'])),
      /run: the receiver has undefined.*Give it/,
    ],
  ],
  AMBIGUOUS_TARGET: [
    [() => decorator([Person, 'both']), /Person\.both.*Add the kind: 'method' or 'static'/],
    [() => decorate([Person, 'age']), /Person\.age.*Add the kind: 'get' or 'set'/],
  ],
  INVALID_DECORATOR: [
    [() => handle().set('trim'), /Person\.makeFullName: expected a decorator, got 'trim'\. Pass \(next\)/],
    [() => handle().set([undefined, 'trim']), /got \[undefined, 'trim'\]/],
    [() => handle().set([Needy, 'rum']), /Needy\.rum: no such method\. Did you mean `run`/],
    [() => handle().set(Needy), /expected a decorator, got Needy.*\[ClassOrObject, 'method'\]/],
    [() => handle().forget(undefined), /got undefined\. To remove all, pass nothing/],
    [() => shared(5), /shared\(\): expected a factory, got 5\. Pass/],
  ],
  INVALID_ARGUMENT: [
    [() => decorate(target, 'ada'), /expected an array of arguments, got 'ada'\. Put them in/],
    [() => handle().set(tag('b'), { priority: NaN }), /`priority` must be a number, got NaN/],
    [() => handle().set(tag('b'), { name: 5 }), /`name` must be a string, got 5/],
    [() => handle().set(tag('b'), { priorty: 1 }), /no option `priorty`\. Did you mean `priority`/],
    [() => handle().set(tag('b'), tag('c')), /expected options, got c\. Pass \{ name, priority \}/],
    [() => container.bind(undefined, () => 1), /class or a string.*circular import/],
    [() => container.singleton('a', {}), /expected a function to call, got an object\. Write \(\) => value/],
    [() => container.use(), /expected a function/],
  ],
  UNRESOLVED: [
    [() => decorate([Needy, 'run']), /Needy: it cannot be constructed without arguments.*container\.bind/],
    [
      () => container.bind('cacher', () => 1).resolve('cachr'),
      /'cachr': nothing provides it\. Did you mean `cacher`/,
    ],
    [() => (container.bind(Needy, () => {}), decorate([Needy, 'run'])), /gave undefined\. Make it return/],
  ],
  NOT_INSTALLABLE: [
    [() => decorator([Object.freeze(new Person()), 'makeFullName']).install(), /frozen.*wrap\(\)/],
  ],
};

for (const [code, cases] of Object.entries(REFUSALS)) {
  for (const [action, message] of cases) {
    test(`${code}, ${message}, changes nothing`, () => {
      handle().set(tag('a'));
      const listed = decorator().list();
      const heard = [];
      for (const name of ['set', 'forget', 'install']) events.on(name, () => heard.push(name));
      assert.throws(action, { name: 'DecoratorError', code, message });
      assert.equal([decorator().list(), heard, decorate(target)], [listed, [], 'a(x)']);
    });
  }
}

test('a factory that returns no function is named', () => {
  const source = { forgetful() {} };
  for (const faulty of [source.forgetful, shared(source.forgetful), [source, 'forgetful']]) {
    handle().set(faulty);
    const message = /Person\.makeFullName: the factory \(forgetful\) returned undefined.*Write \(next\)/;
    assert.throws(() => decorate(target), { code: 'INVALID_DECORATOR', message });
    handle().forget(faulty);
    assert.is(decorate(target), 'x');
  }
});

test('a shared wrapper that drops the receiver is told how to pass it on', () => {
  handle().set(shared((next) => () => next()));
  assert.throws(() => decorate(target), {
    code: 'INVALID_DECORATOR',
    message: /Call next\.apply\(this, args\)/,
  });
});

test('TOO_MANY_DECORATORS refuses the 1,001st, but not a replacement', () => {
  for (let i = 0; i < 1000; i++) handle().set(tag('a'), { name: `n${i}` });
  const message = /over 1000 decorators\. Is set\(\) in a request handler\? Set once/;
  assert.throws(() => handle().set(tag('b')), { code: 'TOO_MANY_DECORATORS', message });
  assert.is(handle().set(tag('b'), { name: 'n0' }).list().length, 1000);
});

test('instanceof tells a DecoratorError from other values, and from its subclasses', () => {
  class Mine extends DecoratorError {}
  const [plain, mine] = [DecoratorError, Mine].map((Type) => new Type('UNRESOLVED', ''));
  assert.equal(
    [plain, mine, new Error(), null].map((each) => each instanceof DecoratorError),
    [true, true, false, false],
  );
  assert.equal([plain instanceof Mine, mine instanceof Mine, plain instanceof Error], [false, true, true]);
});
