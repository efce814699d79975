import { decorate, decorator, shared } from 'decorator-registry';
import { assert, gate, greeter, lazyQuery, sharedTag, sleep, tag, test } from '../support/index.ts';

/** A factory whose wrapper appends how many calls it has seen. */
const counting = (next) => {
  let calls = 0;
  return (...args) => `${next(...args)}${++calls}`;
};
const passing =
  (next) =>
  (...args) =>
    next(...args);

// Each promise holds both for decorate() and for a plain call of an installed method.
const WAYS = {
  decorate: { at: decorator, call: (receiver, key, ...args) => decorate([receiver, key], args) },
  installed: {
    at: (target) => decorator(target).install(),
    call: (receiver, key, ...args) => receiver[key](...args),
  },
};

for (const [way, { at, call }] of Object.entries(WAYS)) {
  const promise = (title, body) => test(`${title} (${way})`, body);

  promise('next is bound to the receiver, also after an await', async () => {
    class Named {
      #name;
      constructor(name) {
        this.#name = name;
      }
      async name() {
        return this.#name;
      }
    }
    at([Named, 'name']).set((next) => () => sleep(1).then(() => next()));
    assert.equal(await Promise.all(['a', 'b'].map((name) => call(new Named(name), 'name'))), ['a', 'b']);
  });

  promise('a function wrapper gets the receiver as this, at any depth', () => {
    const Greeter = greeter();
    const seen = [];
    const noting = (next) =>
      function () {
        seen.push(this);
        return next.call(this);
      };
    at([Greeter, 'greet']).set(noting).set(passing).set(shared(noting)).set(passing).set(noting);
    const receiver = new Greeter();
    call(receiver, 'greet');
    assert.equal(
      seen.map((each) => each === receiver),
      [true, true, true],
    );
  });

  promise('next may be called never, once or many times', () => {
    const Greeter = greeter();
    at([Greeter, 'greet'])
      .set(counting)
      .set((next) => (times) => Array.from({ length: times }, () => next()));
    const receiver = new Greeter();
    assert.equal(
      [0, 1, 2].map((times) => call(receiver, 'greet', times)),
      [[], ['x1'], ['x2', 'x3']],
    );
  });

  promise('the context names the receiver and the target; a shared one has no instance', () => {
    const Greeter = greeter();
    class Sub extends Greeter {}
    const contexts = [];
    const noting = (next, context) => (contexts.push(context), next);
    at([Greeter, 'greet']).set(shared(noting)).set(noting);
    const instance = new Sub();
    call(instance, 'greet');
    const subject = { owner: Greeter, key: 'greet', kind: 'method', name: 'Greeter.greet' };
    assert.equal(contexts, [subject, { instance, ...subject }]);
    assert.is(contexts[1].instance, instance);
  });

  promise('a factory runs once per receiver, at the first call', () => {
    const Greeter = greeter();
    let runs = 0;
    at([Greeter, 'greet']).set((next) => (runs++, counting(next)));
    const [a, b] = [new Greeter(), new Greeter()];
    assert.is(runs, 0);
    assert.equal(
      [a, a, b, a, Object.create(a)].map((each) => call(each, 'greet')),
      ['x1', 'x2', 'x1', 'x3', 'x1'],
    );
    assert.is(runs, 3);
  });

  promise('a factory runs again only when something inside it changes', () => {
    const [Greeter, Other] = [greeter(), greeter()];
    const receiver = new Greeter();
    const handle = at([Greeter, 'greet']).set(counting);
    const after = (change) => (change(), call(receiver, 'greet'));
    assert.is(call(receiver, 'greet'), 'x1');
    assert.is(
      after(() => handle.set(tag('out'))),
      'out(x2)',
    );
    assert.is(
      after(() => handle.forget('out')),
      'x3',
    );
    assert.is(
      after(() => at([Other, 'greet']).set(counting).install().forget()),
      'x4',
    );
    assert.is(
      after(() => handle.set(tag('in'), { priority: -1 })),
      'in(x)1',
    );
    assert.is(
      after(() => handle.forget('in')),
      'x1',
    );
    assert.is(
      after(() => handle.uninstall().install()),
      'x1',
    );
  });

  promise('state outlasts any number of changes further out, and any number of other methods', () => {
    const receiver = Object.fromEntries(Array.from({ length: 100 }, (_, i) => [`m${i}`, () => 'x']));
    const keys = Object.keys(receiver);
    for (const key of keys) at([receiver, key]).set(counting);
    for (let round = 1; round <= 40; round++) {
      at([receiver, 'm0']).set(passing, { name: 'outer' });
      assert.equal(new Set(keys.map((key) => call(receiver, key))), new Set([`x${round}`]));
    }
  });

  promise('a shared factory runs once for all receivers, between plain ones too', () => {
    const Greeter = greeter();
    class Sub extends Greeter {}
    let runs = 0;
    at([Greeter, 'greet'])
      .set(counting)
      .set(shared((next) => (runs++, sharedTag('s')(next))))
      .set(counting);
    const [a, b] = [new Greeter(), new Sub()];
    assert.equal(
      [a, b, a].map((each) => call(each, 'greet')),
      ['s(x1)1', 's(x1)1', 's(x2)2'],
    );
    assert.is(runs, 1);
  });

  promise('a call finishes on the chain it started with', async () => {
    const Greeter = greeter();
    const receiver = new Greeter();
    const wait = gate();
    const waiting = (next) =>
      function (slow) {
        return slow ? wait.then(() => next.call(this)) : next.call(this);
      };
    const handle = at([Greeter, 'greet']).set(counting).set(shared(waiting));
    assert.is(call(receiver, 'greet'), 'x1');
    const early = call(receiver, 'greet', true);
    handle.set(tag('in'), { priority: -1 });
    assert.is(call(receiver, 'greet'), 'in(x)1');
    wait.open();
    assert.is(await early, 'x2');
    assert.is(call(receiver, 'greet'), 'in(x)2');
  });

  promise('an install, uninstall or flush during a call leaves that call alone', async () => {
    for (const change of [
      (handle) => handle.install(),
      (handle) => handle.uninstall(),
      () => decorator().flush(),
    ]) {
      const Greeter = greeter();
      const handle = at([Greeter, 'greet'])
        .set(tag('a'))
        .set((next) => () => sleep(1).then(() => next()));
      const pending = call(new Greeter(), 'greet');
      change(handle);
      assert.is(await pending, 'a(x)');
    }
  });

  promise('a decorator may forget itself, from its wrapper or from its factory', () => {
    const Greeter = greeter();
    const receiver = new Greeter();
    const handle = at([Greeter, 'greet']).set(tag('a'));
    handle.set((next) => () => (handle.forget('once'), `once(${next()})`), { name: 'once' });
    handle.set(
      shared((next) => (handle.forget('early'), sharedTag('early')(next))),
      { name: 'early' },
    );
    assert.equal([call(receiver, 'greet'), call(receiver, 'greet')], ['early(once(a(x)))', 'a(x)']);
  });

  promise('recursion runs the chain at every level', () => {
    const object = { down: (n) => (n ? call(object, 'down', n - 1) : 'x') };
    at([object, 'down']).set(tag('a'));
    assert.is(call(object, 'down', 2), 'a(a(a(x)))');
  });

  promise("a factory's error passes through, and it is tried again without resetting the others", () => {
    for (const kind of [shared, (factory) => factory]) {
      const Greeter = greeter();
      const receiver = new Greeter();
      const error = new Error('not yet');
      const failures = [error];
      const handle = at([Greeter, 'greet']).set(counting);
      call(receiver, 'greet');
      handle.set(
        kind((next) => {
          if (failures.length) throw failures.pop();
          return next;
        }),
      );
      assert.throws(() => call(receiver, 'greet'), error);
      assert.is(call(receiver, 'greet'), 'x2');
    }
  });

  promise('the result or thrown value is the very same one', () => {
    const object = {
      give: (value) => value,
      raise(value) {
        throw value;
      },
    };
    for (const key of ['give', 'raise'])
      at([object, key])
        .set(passing)
        .set(shared((next) => next));
    const query = lazyQuery();
    for (const value of [undefined, NaN, {}, Promise.resolve(), query, [].values(), new Error('e')]) {
      assert.is(call(object, 'give', value), value);
      let thrown = 'nothing';
      try {
        call(object, 'raise', value);
      } catch (error) {
        thrown = error;
      }
      assert.is(thrown, value);
    }
    assert.is(query.started, 0);
  });

  promise('generators and async iterators stay lazy, and can be sent to and closed', async () => {
    const log = [];
    const object = {
      *numbers() {
        log.push(yield 1);
      },
      async *[Symbol.asyncIterator]() {
        try {
          yield 'a';
          yield 'b';
        } finally {
          log.push('closed');
        }
      },
    };
    for (const key of ['numbers', Symbol.asyncIterator]) at([object, key]).set(passing);
    const numbers = call(object, 'numbers');
    assert.equal([numbers.next().value, log.length, numbers.next('sent').done], [1, 0, true]);
    for await (const letter of call(object, Symbol.asyncIterator)) if (log.push(letter)) break;
    assert.equal(log, ['sent', 'a', 'closed']);
  });

  promise('frozen and Proxy receivers keep their state, and nothing shows on any receiver', () => {
    const Greeter = greeter();
    at([Greeter, 'greet']).set(counting);
    const readOnly = { set: () => assert.ok(false), defineProperty: () => assert.ok(false) };
    for (const receiver of [
      new Greeter(),
      Object.freeze(new Greeter()),
      new Proxy(new Greeter(), readOnly),
    ]) {
      assert.equal([call(receiver, 'greet'), call(receiver, 'greet')], ['x1', 'x2']);
      assert.is(call(Object.freeze(receiver), 'greet'), 'x3');
      assert.equal(Reflect.ownKeys(receiver), []);
    }
  });

  promise('a thousand decorators run', () => {
    const object = { zero: () => 0 };
    const handle = at([object, 'zero']);
    for (let i = 0; i < 1000; i++) handle.set((next) => () => next() + 1);
    assert.is(call(object, 'zero'), 1000);
  });
}

test('an installed method may be called on a primitive, or on nothing', () => {
  const object = {
    self() {
      return String(this);
    },
  };
  decorator([object, 'self']).set(counting).install();
  const { self } = object;
  assert.equal([self(), self(), self.call(5), self.call(null)], ['undefined1', 'undefined2', '51', 'null1']);
});

test('shared() leaves its factory plain for other uses, and keeps its name', () => {
  const object = { greet: () => 'x' };
  const hasInstance = (next, context) => () => `${next.call(object)} ${'instance' in context}`;
  const handle = decorator([object, 'greet']).set(shared(hasInstance)).set(hasInstance);
  assert.is(decorate([object, 'greet']), 'x false true');
  assert.equal(
    handle.list().map(({ name }) => name),
    ['hasInstance', 'hasInstance'],
  );
});
