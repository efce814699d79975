import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { before, facade, through, wrap } from 'decorator-registry';
import _ from 'lodash';
import { assert, gate, tag, test } from '../support/index.ts';

const VIEWS = {
  wrap: (object, options) => wrap(object, tag('a'), options),
  through: (object, options) => through(object, (args, next) => `a(${next(args)})`, options),
};

for (const [name, viewOf] of Object.entries(VIEWS)) {
  test(`${name} decorates a plain function’s calls, and keeps its name, length and this`, () => {
    function join(first, second) {
      return [this?.id, first, second].join();
    }
    const view = viewOf(join);
    assert.equal(
      [view(1, 2), view.call({ id: 7 }, 1, 2), { id: 8, view }.view(1, 2)],
      ['a(,1,2)', 'a(7,1,2)', 'a(8,1,2)'],
    );
    assert.equal([view.name, view.length, typeof view, join(1, 2)], ['join', 2, 'function', ',1,2']);
  });

  test(`${name} takes a function with methods for an object, and decorates its calls with calls: true`, () => {
    const http = Object.assign(() => 'called', { get: () => 'got' });
    assert.equal([viewOf(http)(), viewOf(http).get()], ['called', 'a(got)']);
    const both = viewOf(http, { calls: true });
    assert.equal(
      [both(), both.call(), both.apply(), both.get()],
      ['a(called)', 'a(called)', 'a(called)', 'a(got)'],
    );
  });

  test(`${name} refuses a choice of calls that would decorate nothing`, () => {
    for (const object of [{ run() {} }, class {}]) {
      assert.throws(() => viewOf(object, { calls: true }), {
        code: 'INVALID_ARGUMENT',
        message: /for a function/,
      });
    }
    assert.throws(() => viewOf(() => {}, { calls: false }), {
      code: 'INVALID_ARGUMENT',
      message: /nothing is decorated/,
    });
  });

  test(`${name} leaves a function in a field its properties`, () => {
    const service = {
      save: _.debounce(() => 'saved', 1000),
      http: Object.assign(() => 'called', { base: '/' }),
    };
    const view = viewOf(service);
    view.save();
    assert.equal([view.save.flush(), view.http(), view.http.base], ['saved', 'a(called)', '/']);
    assert.is(view.http, view.http);
  });
}

test('a hook is told of the function as the owner', () => {
  const seen = [];
  function send() {}
  const receiver = {
    send: wrap(
      send,
      before((args, context) => seen.push(context)),
    ),
  };
  receiver.send();
  assert.equal(seen, [{ instance: receiver, owner: send, key: 'call', kind: 'method', name: 'send' }]);
});

test('a promisified function runs a view’s decorators once, and keeps the shape of its result', async () => {
  let calls = 0;
  const counted = before(() => calls++);
  const functions = [
    wrap(exec, counted),
    wrap({ exec }, counted).exec,
    facade({ exec }, { preExec: () => void calls++ }).exec,
  ];
  for (const fn of functions) assert.equal(await promisify(fn)('echo hi'), { stdout: 'hi\n', stderr: '' });
  assert.is(calls, 3);
});

test('what a getter gives is a value, unless the getter has bound it or `only` names it', () => {
  const callback = () => 'callback';
  class Vault {
    get open() {
      return this.unlock.bind(this);
    }
    get callback() {
      return callback;
    }
    unlock() {
      return 'opened';
    }
  }
  assert.is(wrap(new Vault(), tag('a')).open(), 'a(opened)');
  assert.is(wrap(new Vault(), tag('a')).callback, callback);
  assert.is(wrap(new Vault(), tag('a'), { only: ['callback'] }).callback(), 'a(callback)');
});

test('a decorator keeps its state though a getter binds its method anew each time', () => {
  const door = {
    get open() {
      return String.bind(this, 'opened');
    },
  };
  let made = 0;
  const view = wrap(door, (next) => (made++, next));
  assert.equal([view.open(), view.open(), made], ['opened', 'opened', 1]);
});

test('overlapping calls each reach the function that the getter gave them', async () => {
  const ready = gate();
  const queue = {
    position: 0,
    get take() {
      const position = ++this.position;
      return async () => position;
    },
  };
  const view = wrap(
    queue,
    before(() => ready),
    { only: ['take'] },
  );
  queue.position = 0;
  const calls = [view.take(), view.take()];
  ready.open();
  assert.equal(await Promise.all(calls), [1, 2]);
});
