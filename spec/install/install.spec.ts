import 'reflect-metadata';
import { decorate, decorator } from 'decorator-registry';
import { assert, greeter, tag, test } from '../support/index.ts';

const propertiesOf = Object.getOwnPropertyDescriptors;
const flagsOf = ({ writable, enumerable, configurable }) => ({ writable, enumerable, configurable });

function box() {
  return class Box {
    #value = 'x';
    static make() {
      return 'x';
    }
    static get size() {
      return 'x';
    }
    open() {
      return this.#value;
    }
    get value() {
      return this.#value;
    }
    set value(value) {
      this.#value = value;
    }
  };
}

const MEMBERS = {
  method: { key: 'open', use: (receiver) => receiver.open() },
  getter: { key: 'value', kind: 'get', use: (receiver) => receiver.value },
  setter: {
    key: 'value',
    kind: 'set',
    factory: (next) => (value) => next(`a(${value})`),
    use: (receiver) => ((receiver.value = 'x'), receiver.value),
  },
  static: { key: 'make', isStatic: true, use: (type) => type.make() },
  'static getter': { key: 'size', isStatic: true, use: (type) => type.size },
};

for (const [member, { key, kind, isStatic, use, factory = tag('a') }] of Object.entries(MEMBERS)) {
  for (const where of isStatic ? ['class', 'subclass'] : ['class', 'subclass', 'instance']) {
    test(`a ${member} installed on a ${where} keeps its flags, and leaves no trace`, () => {
      const Box = box();
      class Sub extends Box {}
      const receiver = isStatic ? Sub : new Sub();
      const snapshot = () => [Box, Box.prototype, Sub, Sub.prototype, receiver].map(propertiesOf);
      const before = snapshot();
      const owner = { class: Box, subclass: Sub, instance: receiver }[where];
      const flags = flagsOf(propertiesOf(isStatic ? Box : Box.prototype)[key]);

      const handle = decorator([owner, key, kind]).set(factory).install().install();
      assert.is(use(receiver), 'a(x)');
      assert.equal(flagsOf(propertiesOf(isStatic ? owner : (owner.prototype ?? owner))[key]), flags);

      handle.uninstall().uninstall();
      assert.is(use(receiver), 'x');
      assert.equal(snapshot(), before);
    });
  }
}

test('a plain object keeps its keys, and later set and forget apply, to captured references too', () => {
  const object = { first: 1, greet: () => 'x', last: 2 };
  const handle = decorator([object, 'greet']).install();
  const { greet } = object;
  assert.is(greet(), 'x');
  handle.set(tag('a')).set(tag('b')).forget('a');
  assert.equal([greet(), Object.keys(object)], ['b(x)', ['first', 'greet', 'last']]);
  handle.uninstall();
  assert.equal([greet(), decorate([object, 'greet'])], ['x', 'b(x)']);
});

test('the function keeps its name, length, own properties, kind and metadata', () => {
  const object = { async load(_a, _b) {} };
  const original = Object.assign(object.load, { extra: 1, [Symbol.for('mark')]: 2 });
  Reflect.defineMetadata('path', '/load', original);
  decorator([object, 'load']).install();
  assert.isNot(object.load, original);
  assert.equal(propertiesOf(object.load), propertiesOf(original));
  assert.is(object.load.constructor, original.constructor);
  assert.is(Reflect.getOwnMetadata('path', object.load), '/load');
});

test('the other half of an accessor is untouched', () => {
  const Box = box();
  const { set } = propertiesOf(Box.prototype).value;
  decorator([Box, 'value', 'get']).install();
  assert.is(propertiesOf(Box.prototype).value.set, set);
});

test('both halves of an inherited accessor come off in either order', () => {
  for (const order of [
    ['get', 'set'],
    ['set', 'get'],
  ]) {
    const receiver = new (box())();
    const handles = {
      get: decorator([receiver, 'value', 'get']).set(tag('get')).install(),
      set: decorator([receiver, 'value', 'set'])
        .set((next) => (value) => next(`set(${value})`))
        .install(),
    };
    assert.is(MEMBERS.setter.use(receiver), 'get(set(x))');
    handles[order[0]].uninstall();
    assert.is(MEMBERS.setter.use(receiver), `${order[1]}(x)`);
    handles[order[1]].uninstall();
    assert.equal(Reflect.ownKeys(receiver), []);
  }
});

test('an inherited method is looked up at call time', () => {
  const Base = greeter();
  class Sub extends Base {}
  decorator([Sub, 'greet']).set(tag('sub')).install();
  assert.is(new Sub().greet(), 'sub(x)');
  Base.prototype.greet = () => 'new';
  decorator([Base, 'greet']).set(tag('base')).install();
  assert.is(new Sub().greet(), 'sub(base(new))');
});

test('each decorator runs once: in a plain call, through decorate, and through super', () => {
  const Base = greeter();
  class Polite extends Base {
    greet() {
      return `dear ${super.greet()}`;
    }
  }
  class Rude extends Base {
    greet() {
      return 'go';
    }
  }
  for (const type of [Base, Polite]) decorator([type, 'greet']).set(tag(type.name)).install();
  const expected = ['Greeter(x)', 'Polite(dear Greeter(x))', 'go'];
  assert.equal(
    [Base, Polite, Rude].map((Type) => new Type().greet()),
    expected,
  );
  assert.equal(
    [Base, Polite, Rude].map((type) => decorate([type, 'greet'])),
    expected,
  );
});

test('a frozen or locked target is refused with nothing changed; a sealed one works', () => {
  const Greeter = greeter();
  const locked = Object.defineProperty({}, 'greet', { value: () => 'x' });
  for (const object of [
    Object.freeze({ greet: () => 'x' }),
    locked,
    Object.preventExtensions(new Greeter()),
  ]) {
    const before = propertiesOf(object);
    const handle = decorator([object, 'greet']).set(tag('a'));
    assert.throws(() => handle.install(), { code: 'NOT_INSTALLABLE' });
    assert.equal([propertiesOf(object), decorate([object, 'greet'])], [before, 'a(x)']);
  }
  const sealed = Object.seal({ greet: () => 'x' });
  decorator([sealed, 'greet']).set(tag('a')).install();
  assert.is(sealed.greet(), 'a(x)');
});

test('a target frozen after the install becomes a pass-through, and can be installed again', () => {
  const object = { greet: () => 'x' };
  const handle = decorator([object, 'greet']).set(tag('a')).install();
  Object.freeze(object);
  handle.uninstall();
  assert.equal([object.greet(), decorate([object, 'greet'])], ['x', 'a(x)']);
  handle.install();
  assert.is(object.greet(), 'a(x)');
});

test('install puts the patch back where someone restored the original', () => {
  const object = { greet: () => 'x' };
  const { greet } = object;
  const handle = decorator([object, 'greet']).set(tag('a')).install();
  object.greet = greet;
  handle.install();
  assert.is(object.greet(), 'a(x)');
});

test('an installed function still constructs, and a class is no target', () => {
  function Point(x) {
    if (!new.target) return 'called';
    this.x = x;
  }
  const shapes = { Point, Circle: class {}, Date };
  decorator([shapes, 'Point']).set(tag('a')).install();
  class Pixel extends shapes.Point {}
  assert.equal([shapes.Point(), new shapes.Point(1)], ['a(called)', new Point(1)]);
  assert.equal([new Pixel(2).x, new Pixel(2) instanceof Pixel], [2, true]);
  for (const key of ['Circle', 'Date'])
    assert.throws(() => decorator([shapes, key]), { code: 'INVALID_TARGET', message: /is a class. Target/ });
});
