import { container, decorate, decorator, shared } from 'decorator-registry';
import { assert, greeter, sharedTag, tag, test } from '../support/index.ts';

test("the receiver is the object given, the class for a static, else the container's instance", () => {
  class Base {
    static self() {
      return this;
    }
    me() {
      return this;
    }
  }
  class Sub extends Base {}
  const given = new Base();
  decorator([Base, 'self']).set((next) => next);
  assert.is(decorate([given, 'me']), given);
  assert.is(decorate([Sub, 'self']), Sub);
  assert.is(decorate([Base, 'me']), container.resolve(Base));
});

test("the receiver's decorators are outermost, its ancestors' innermost, whatever their priority", () => {
  const Base = greeter();
  class Sub extends Base {}
  const sub = new Sub();
  decorator([sub, 'greet']).set(tag('own'), { priority: -9 });
  decorator([Sub, 'greet']).set(shared(sharedTag('sub')));
  decorator([Base, 'greet']).set(tag('base'), { priority: 9 });
  assert.equal(
    [sub, Sub, Base].map((owner) => decorate([owner, 'greet'])),
    ['own(sub(base(x)))', 'sub(base(x))', 'base(x)'],
  );
});

test('a decorator set on an ancestor or on the instance after the first call counts', () => {
  const Base = greeter();
  class Sub extends Base {}
  assert.is(decorate([Sub, 'greet']), 'x');
  decorator([Base, 'greet']).set(tag('base'));
  assert.is(decorate([Sub, 'greet']), 'base(x)');
  decorator([container.resolve(Sub), 'greet']).set(tag('own'));
  assert.is(decorate([Sub, 'greet']), 'own(base(x))');
});

test('it wraps the method as it is at that moment, and no factory runs again for that', () => {
  const Greeter = greeter();
  let runs = 0;
  decorator([Greeter, 'greet']).set((next) => (runs++, tag('a')(next)));
  assert.is(decorate([Greeter, 'greet']), 'a(x)');
  Greeter.prototype.greet = () => 'spy';
  assert.is(decorate([Greeter, 'greet']), 'a(spy)');
  container.resolve(Greeter).greet = () => 'bound';
  assert.is(decorate([Greeter, 'greet']), 'a(bound)');
  assert.is(runs, 1);
});

test('an override that calls super runs each decorator once', () => {
  const Base = greeter();
  class Sub extends Base {
    greet() {
      return `sub ${super.greet()}`;
    }
  }
  const handle = decorator([Base, 'greet']).set(tag('a'));
  assert.is(decorate([Sub, 'greet']), 'a(sub x)');
  handle.install();
  assert.is(decorate([Sub, 'greet']), 'sub a(x)');
});

test("the named class's decorators count for a stand-in, inside the stand-in's own", () => {
  const Base = greeter();
  class Real extends Base {}
  class Fake extends Base {
    greet() {
      return 'fake';
    }
  }
  for (const type of [Base, Real, Fake]) decorator([type, 'greet']).set(tag(type.name));
  container.bind(Real, () => new Fake());
  assert.is(decorate([Real, 'greet']), 'Fake(Real(Greeter(fake)))');
  container.singleton(Real, () => ({ greet: () => 'literal' }));
  assert.is(decorate([Real, 'greet']), 'Real(Greeter(literal))');
});

test('a stand-in with a plain field in place of an accessor works', () => {
  class Config {
    get port() {
      return 1;
    }
  }
  decorator([Config, 'port']).set(tag('a'));
  container.singleton(Config, () => ({ port: 2 }));
  assert.is(decorate([Config, 'port']), 'a(2)');
});

test('writing to a read-only stand-in throws, as a plain write does', () => {
  class Config {
    set port(_) {}
  }
  container.singleton(Config, () => Object.freeze({ port: 2 }));
  assert.throws(() => decorate([Config, 'port'], [3]), { name: 'TypeError' });
});

test("the caller's array is not the one that decorators change", () => {
  const Greeter = greeter();
  decorator([Greeter, 'greet']).set(
    (next) =>
      (...args) =>
        next(...args.fill('y')),
  );
  const args = ['x'];
  assert.equal([decorate([Greeter, 'greet'], args), args], ['y', ['x']]);
});

test('instances of one class each get their own receiver and state, in any order of calls', () => {
  const Greeter = greeter();
  decorator([Greeter, 'greet']).set((next, { instance }) => {
    let calls = 0;
    return () => next(`${instance.id}${++calls}`);
  });
  const [a, b] = ['a', 'b'].map((id) => Object.assign(new Greeter(), { id }));
  assert.equal(
    [a, b, a, b, b].map((each) => decorate([each, 'greet'])),
    ['a1', 'b1', 'a2', 'b2', 'b3'],
  );
});

test("what one instance gets after its first call leaves its class's other instances alone", () => {
  const Greeter = greeter();
  decorator([Greeter, 'greet']).set(tag('class'));
  const [plain, decorated, overridden] = [new Greeter(), new Greeter(), new Greeter()];
  const all = () => [plain, decorated, overridden].map((each) => decorate([each, 'greet']));
  assert.equal(all(), ['class(x)', 'class(x)', 'class(x)']);
  decorator([decorated, 'greet']).set(tag('own'));
  overridden.greet = () => 'y';
  assert.equal(all(), ['class(x)', 'own(class(x))', 'class(y)']);
});

test("a subclass's prototype names the subclass, and is no instance of its parent", () => {
  class Base {
    who() {
      return this;
    }
  }
  class Sub extends Base {}
  decorator([Base, 'who']).set((next) => next);
  decorate([new Base(), 'who']);
  assert.is(decorate([Sub.prototype, 'who']), container.resolve(Sub));
});

test('any number of arguments arrives whole, and none is added', () => {
  const echo = { back: (...args) => args };
  decorator([echo, 'back']).set((next) => next);
  const lists = [[], [undefined], [1], [1, 2], [1, 2, undefined], [1, 2, 3, 4]];
  assert.equal(
    lists.map((args) => decorate([echo, 'back'], args)),
    lists,
  );
});
