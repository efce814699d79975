import { decorate, decorator } from 'decorator-registry';
import { assert, greeter, tag, test } from '../support/index.ts';

function setUp() {
  const Greeter = greeter();
  const target = [Greeter, 'greet'];
  return { Greeter, target, handle: decorator(target), call: () => decorate(target) };
}

test('the last one set is outermost, and the class is untouched', () => {
  const { Greeter, handle, call } = setUp();
  const { greet } = Greeter.prototype;
  assert.is(handle.set(tag('a')).set(tag('b')), handle);
  assert.is(call(), 'b(a(x))');
  assert.is(Greeter.prototype.greet, greet);
  assert.is(new Greeter().greet(), 'x');
});

test('a higher priority is further out', () => {
  const { handle, call } = setUp();
  handle
    .set(tag('high'), { priority: Infinity })
    .set(tag('a'))
    .set(tag('low'), { priority: -1 })
    .set(tag('b'));
  assert.is(call(), 'high(b(a(low(x))))');
});

test('the same decorator twice runs twice, and forget removes the earliest', () => {
  const { handle, call } = setUp();
  const a = tag('a');
  handle.set(a, { priority: 1 }).set(tag('b')).set(a, { priority: -1 });
  assert.is(call(), 'a(b(a(x)))');
  assert.is(handle.forget(a), handle);
  assert.is(call(), 'b(a(x))');
});

test('the same explicit name replaces in place, and moves only for a new priority', () => {
  const { handle, call } = setUp();
  handle
    .set(tag('a'), { name: 'n', priority: 1 })
    .set(tag('b'), { priority: 1 })
    .set(tag('c'), { name: 'n' });
  assert.is(call(), 'b(c(x))');
  handle.set(tag('d'), { name: 'n', priority: 2 });
  assert.is(call(), 'd(b(x))');
});

test("a factory's own name is never replaced, but can be forgotten by", () => {
  const { handle, call } = setUp();
  handle.set(tag('a')).set(tag('b'), { name: 'a' });
  assert.is(call(), 'b(a(x))');
  handle.forget('a');
  assert.is(call(), 'b(x)');
});

test('forgetting what is not there is no error; forgetting nothing removes all', () => {
  const { handle, call } = setUp();
  handle.set(tag('a')).set(tag('b')).forget('c').forget(tag('a'));
  assert.is(call(), 'b(a(x))');
  handle.forget();
  assert.is(call(), 'x');
});

test('list is a copy, outermost first', () => {
  const { handle } = setUp();
  handle
    .set(tag('a'))
    .set(tag('b'), { name: 'named', priority: -2 })
    .set((next) => next);
  const expected = [
    { name: 'anonymous', priority: 0 },
    { name: 'a', priority: 0 },
    { name: 'named', priority: -2 },
  ];
  handle.list().pop().name = 'changed';
  assert.equal(handle.list(), expected);
});

test('handles are independent', () => {
  const [one, two] = [setUp(), setUp()];
  one.handle.set(tag('a'));
  two.handle.set(tag('b'));
  one.handle.set(tag('c'));
  assert.equal([one.call(), two.call()], ['c(a(x))', 'b(x)']);
});

test('dispose removes what was set through that handle alone', () => {
  const { target, handle, call } = setUp();
  const a = tag('a');
  handle.set(a).set(tag('b'));
  {
    using _ = decorator(target).set(a);
    assert.is(call(), 'a(b(a(x)))');
  }
  assert.is(call(), 'b(a(x))');
});

test('dispose uninstalls once nothing is left, whichever handle goes first', () => {
  const { Greeter, target } = setUp();
  const { greet } = Greeter.prototype;
  const [first, second] = ['a', 'b'].map((label) => decorator(target).set(tag(label)).install());
  first[Symbol.dispose]();
  assert.is(new Greeter().greet(), 'b(x)');
  second[Symbol.dispose]();
  assert.is(Greeter.prototype.greet, greet);
});

test("dispose leaves another handle's install", () => {
  const { Greeter, target, handle } = setUp();
  handle.install();
  const other = decorator(target).set(tag('a')).install();
  other[Symbol.dispose]();
  other[Symbol.dispose]();
  handle.set(tag('b'));
  assert.is(new Greeter().greet(), 'b(x)');
});

test('the registry lists every decorated target, and flush undoes all', () => {
  const [one, two, three] = [setUp(), setUp(), setUp()];
  const { greet } = two.Greeter.prototype;
  one.handle.set(tag('a'));
  two.handle.set(tag('b')).install();
  three.handle.set(tag('c')).forget();
  const subject = { key: 'greet', kind: 'method', name: 'Greeter.greet' };
  assert.equal(decorator().list(), [
    { ...subject, owner: one.Greeter, installed: false, decorators: [{ name: 'a', priority: 0 }] },
    { ...subject, owner: two.Greeter, installed: true, decorators: [{ name: 'b', priority: 0 }] },
  ]);

  decorator().flush();
  assert.equal([decorator().list(), one.call(), two.Greeter.prototype.greet], [[], 'x', greet]);
  one.handle.set(tag('d'));
  assert.is(one.call(), 'd(x)');
});
