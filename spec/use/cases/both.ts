// What holds in both syntaxes. This file is compiled by each compiler in each syntax.

import { decorate, decorator, mapArgs, mapResult, use } from 'decorator-registry';
import { foreign, suffix, tag } from './tools.js';

const namesAt = (target) =>
  decorator(target)
    .list()
    .map(({ name }) => name);

export default function cases(test, assert) {
  test('the first is outermost, top to bottom and left to right, on methods, statics and symbols', () => {
    const key = Symbol('key');
    class A {
      @use(tag('a'), tag('b'))
      @use([{ mark: tag('c') }, 'mark'])
      run(x, _y) {
        return x;
      }
      @use(tag('s'))
      static run() {
        return 'x';
      }
      @use(tag('k'))
      [key]() {
        return 'x';
      }
    }
    assert.equal([new A().run('x'), A.run(), new A()[key]()], ['a(b(c(x)))', 's(x)', 'k(x)']);
    assert.is(decorate([A, 'run', 'method'], ['x']), 'a(b(c(x)))');
    assert.equal([A.prototype.run.name, A.prototype.run.length, Reflect.ownKeys(new A())], ['run', 2, []]);
  });

  test('list and forget see what was declared before any instance exists', () => {
    const b = tag('b');
    class A {
      @use(tag('a'))
      @use(b)
      run() {
        return 'x';
      }
    }
    assert.equal(namesAt([A, 'run']), ['a', 'b']);
    decorator([A, 'run']).forget(b).set(tag('later'));
    assert.is(new A().run(), 'later(a(x))');
    assert.equal(namesAt([A, 'run']), ['later', 'a']);
  });

  test('flush and dispose leave what was declared; uninstall does not', () => {
    class A {
      @use(tag('a'))
      run() {
        return 'x';
      }
      @use()
      ready() {
        return 'x';
      }
    }
    decorator([A, 'run']).set(tag('later'));
    decorator([A, 'ready']).install()[Symbol.dispose]();
    decorator().flush();
    decorator([A, 'ready']).set(tag('r'));
    assert.equal([new A().run(), new A().ready()], ['a(x)', 'r(x)']);
    decorator([A, 'run']).uninstall();
    assert.equal([new A().run(), decorate([A, 'run'])], ['x', 'a(x)']);
  });

  test('a subclass, constructed first, runs each decorator once with the right owner', () => {
    const owners = [];
    const noting = (next, { owner }) => (owners.push(owner), tag('n')(next));
    class A {
      @use(noting)
      run() {
        return 'x';
      }
    }
    class B extends A {
      @use(noting)
      run() {
        return `b ${super.run()}`;
      }
    }
    class C extends B {}
    assert.is(new C().run(), 'n(b n(x))');
    assert.equal(owners, [B, A]);
  });

  test('it runs for objects that no constructor made', () => {
    class A {
      @use(tag('a'))
      @use(
        (next, _, calls = 0) =>
          () =>
            next() + ++calls,
      )
      run() {
        return 'x';
      }
    }
    assert.is(A.prototype.run.call({}), 'a(x1)');
    const hydrated = Object.create(A.prototype);
    assert.equal([hydrated.run(), hydrated.run()], ['a(x1)', 'a(x2)']);
  });

  test('on a class it covers own instance methods, outside their own decorators', () => {
    class Base {
      inherited() {
        return 'x';
      }
    }
    @use(tag('top'))
    @use(tag('class'))
    class A extends Base {
      static make() {
        return 'x';
      }
      get size() {
        return 'x';
      }
      plain() {
        return 'x';
      }
      @use(tag('own'))
      run() {
        return 'x';
      }
      @foreign
      @use(tag('own'))
      mixed() {
        return 'x';
      }
    }
    assert.equal(namesAt([A, 'run']), ['top', 'class', 'own']);
    const a = new A();
    assert.equal(
      [a.plain(), a.run(), a.mixed()],
      ['top(class(x))', 'top(class(own(x)))', 'top(class(foreign(own(x))))'],
    );
    assert.equal([A.make(), a.size, a.inherited()], ['x', 'x', 'x']);
  });

  test("it stacks with another library's decorator above, below or between", () => {
    class A {
      @foreign
      @use(tag('a'))
      above() {
        return 'x';
      }
      @use(tag('a'))
      @foreign
      below() {
        return 'x';
      }
      @use(tag('a'))
      @foreign
      @use(tag('b'))
      between() {
        return 'x';
      }
      @foreign
      @use(tag('a'))
      static make() {
        return 'x';
      }
    }
    class B extends A {
      above() {
        return `b ${super.above()}`;
      }
    }
    assert.equal([namesAt([A, 'below']), namesAt([A, 'make'])], [['a'], ['a']]);
    decorator([A, 'between']).set(tag('later'));
    const b = new B();
    const expected = ['b foreign(a(x))', 'a(foreign(x))', 'later(a(foreign(b(x))))'];
    assert.equal([b.above(), b.below(), b.between()], expected);
    assert.equal(
      ['above', 'below', 'between'].map((key) => decorate([b, key])),
      expected,
    );
    assert.equal(
      [namesAt([A, 'above']), namesAt([B, 'above']), namesAt([A, 'between'])],
      [['a'], [], ['later', 'a', 'b']],
    );
    decorator([A, 'above']).forget();
    decorator([A, 'between']).forget('b');
    assert.equal(
      [b.above(), b.between(), A.make()],
      ['b foreign(x)', 'later(a(foreign(x)))', 'foreign(a(x))'],
    );
  });

  test('getters shape the way out and setters the way in, and see the key and the instance', () => {
    class A {
      stored = '';
      @use(mapResult((text) => text.toUpperCase()), mapResult((text, _, { key }) => `${text}_${key}`))
      get out() {
        return this.stored;
      }
      @use(suffix('1'), mapArgs(([text], { instance }) => [text + instance.stored.length]))
      set into(value) {
        this.stored = value;
      }
    }
    const a = new A();
    a.into = 'x';
    assert.equal([a.stored, a.out], ['x10', 'X10_OUT']);
  });

  test('an accessor field takes @use.get and @use.set, and no bare @use', () => {
    class A {
      @use.get(tag('a'))
      @use.set(suffix('1'), suffix('2'))
      @use.get(tag('b'))
      accessor name = 'start';
    }
    assert.equal(namesAt([A, 'name', 'get']), ['a', 'b']);
    const a = new A();
    assert.is(a.name, 'a(b(start))');
    a.name = 'x';
    assert.is(a.name, 'a(b(x12))');

    const define = () => {
      class B {
        @use(tag('a'))
        accessor name = '';
      }
      return B;
    };
    assert.throws(define, { code: 'AMBIGUOUS_TARGET', message: /name: .*Write @use\.get or @use\.set/ });
  });

  test('what is off is refused where the class is defined', () => {
    const define = (decoration) => () => {
      class A {
        @decoration()
        run() {}
      }
      return A;
    };
    assert.throws(
      define(() => use(undefined)),
      { code: 'INVALID_DECORATOR', message: /@use: expected a decorator/ },
    );
    assert.throws(
      define(() => use.get(tag('a'))),
      { code: 'INVALID_TARGET', message: /run: @use\.get is not on a getter/ },
    );
    assert.throws(
      define(() => use),
      { code: 'INVALID_DECORATOR', message: /@use: expected a decorator/ },
    );
  });
}
