import { decorate, decorator, events, methodsOf } from 'decorator-registry';
import { assert, heapUsed, tag, test } from '../support/index.ts';

function shop() {
  class Base {
    close() {
      return 'close';
    }
  }
  class Users extends Base {
    find() {
      return 'find';
    }
  }
  class Orders extends Base {
    place() {
      return 'place';
    }
  }
  const properties = () =>
    [Base, Users, Orders].map(({ prototype }) => Object.getOwnPropertyDescriptors(prototype));
  const results = () => [new Users().find(), new Users().close(), new Orders().place()];
  return { Users, Orders, properties, results, group: decorator(methodsOf([Users, Orders])) };
}

test('each operation happens to every target', () => {
  const { Users, group, results } = shop();
  group.set(tag('a')).set(tag('b'));
  assert.equal([decorate([Users, 'find']), results()], ['b(a(find))', ['find', 'close', 'place']]);
  group.install().forget('b');
  assert.equal(results(), ['a(find)', 'a(close)', 'a(place)']);
  group.uninstall();
  assert.equal(results(), ['find', 'close', 'place']);
  assert.equal(group.forget().list(), []);
});

test('list() has the shape of the registry’s', () => {
  const { group } = shop();
  assert.equal(group.set(tag('a')).install().list(), decorator().list());
  assert.is(group.list().length, 4);
});

test('one disposal leaves every prototype as it was, and what others set', () => {
  const { Users, group, properties } = shop();
  const before = properties();
  group.set(tag('a')).install()[Symbol.dispose]();
  assert.equal(properties(), before);

  decorator([Users, 'find']).set(tag('other'));
  group.set(tag('a'))[Symbol.dispose]();
  assert.is(decorate([Users, 'find']), 'other(find)');
});

test('a frozen owner refuses the install of all, and nothing has changed', () => {
  const { Orders, group, properties, results } = shop();
  Object.freeze(Orders.prototype);
  const before = properties();
  const heard = [];
  events.on('install', (event) => heard.push(event));

  assert.throws(() => group.set(tag('a')).install(), { code: 'NOT_INSTALLABLE', message: /Orders\.place/ });
  assert.equal([properties(), results(), heard], [before, ['find', 'close', 'place'], []]);
  assert.ok(group.list().every(({ installed }) => !installed));
});

test('a full target refuses the set of all', () => {
  const { Orders, group } = shop();
  for (let i = 0; i < 1000; i++) decorator([Orders, 'place']).set(tag('filler'));
  assert.throws(() => group.set(tag('a')), { code: 'TOO_MANY_DECORATORS' });
  assert.equal(
    group.list().map(({ name }) => name),
    ['Orders.place'],
  );
});

test('a listener sees the change only when it has happened to all', () => {
  const { group } = shop();
  const seen = [];
  events.on('set', () => seen.push(group.list().length));
  events.on('install', () => seen.push(group.list().filter(({ installed }) => installed).length));
  group.set(tag('a')).install();
  assert.equal(seen, Array(8).fill(4));
});

test('a target that is named twice counts once, and each target has state of its own', () => {
  const { Users, Orders } = shop();
  const counting = (next) => {
    let calls = 0;
    return () => next() + ++calls;
  };
  decorator([
    [Users, 'find'],
    [Users.prototype, 'find'],
    [Orders, 'place'],
  ]).set(counting);
  assert.equal(
    [decorate([Users, 'find']), decorate([Users, 'find']), decorate([Orders, 'place'])],
    ['find1', 'find2', 'place1'],
  );
});

test('an array can be an owner, alone or in a group', () => {
  const list = [3, 1];
  decorator([list, 'join']).set(tag('a'));
  decorator([[list, 'join']]).set(tag('b'));
  assert.is(decorate([list, 'join']), 'b(a(3,1))');
});

test('an empty array, or one bad target, is an error', () => {
  const { Users } = shop();
  assert.throws(() => decorator([]), { code: 'INVALID_TARGET', message: /empty/ });
  assert.throws(
    () =>
      decorator([
        [Users, 'find'],
        [Users, 'fnd'],
      ]),
    { code: 'INVALID_TARGET', message: /Users\.fnd/ },
  );
});

test('one owner of a group does not keep the others alive', async () => {
  const kept = { run() {} };
  const gone = (() => {
    const other = { run() {} };
    decorator(methodsOf([kept, other]))
      .set(tag('a'))
      .install();
    return new WeakRef(other);
  })();
  await heapUsed();
  assert.equal([gone.deref(), kept.run()], [undefined, 'a(undefined)']);
});
