import { runInNewContext } from 'node:vm';
import {
  after,
  around,
  before,
  decorator,
  mapArgs,
  mapResult,
  onError,
  shared,
  when,
} from 'decorator-registry';
import { assert, greeter, lazyQuery, sharedTag, sleep, tag, test } from '../support/index.ts';

const error = new Error('no');
const raise = () => {
  throw error;
};

/** `method`, installed with decorators that are listed outermost first. */
function decorated(method, ...decorators) {
  const object = { method };
  const handle = decorator([object, 'method']).install();
  for (const each of decorators.toReversed()) handle.set(each);
  return (...args) => object.method(...args);
}
const echo = (value) => value;
const asyncEcho = async (value) => value;

const HELPERS = {
  before: (note) => before((_, context) => note(context)),
  after: (note) => after((_, __, context) => note(context)),
  mapArgs: (note) => mapArgs((args, context) => (note(context), args)),
  mapResult: (note) => mapResult((result, _, context) => (note(context), result)),
  onError: (note) => onError((_, __, context) => (note(context), 'x')),
  when: (note) => when((_, context) => note(context), echo),
  around: (note) => around((args, next, { params: _, ...context }) => (note(context), next(args))),
};

for (const [name, make] of Object.entries(HELPERS)) {
  test(`${name} keeps a sync method sync, is listed by name, and sees each call's receiver`, () => {
    const Greeter = greeter();
    if (name === 'onError') Greeter.prototype.greet = raise;
    const seen = [];
    const handle = decorator([Greeter, 'greet'])
      .set(make((context) => seen.push(context)))
      .install();
    for (const instance of [new Greeter(), new Greeter()]) {
      assert.is(instance.greet(), 'x');
      assert.is(seen[0].instance, instance);
      assert.equal(seen.pop(), {
        instance,
        owner: Greeter,
        key: 'greet',
        kind: 'method',
        name: 'Greeter.greet',
      });
    }
    assert.is(handle.list()[0].name, name);
  });

  test(`${name} throws its hook's error from a sync method, and rejects with it from an async one`, async () => {
    const [sync, async] =
      name === 'onError' ? [() => JSON.parse('{'), async () => JSON.parse('{')] : [echo, asyncEcho];
    assert.throws(decorated(sync, make(raise)), error);
    await assert.rejects(decorated(async, make(raise))(), error);
  });
}

test('a helper refuses what is no hook, at once', () => {
  for (const helper of [before, after, mapArgs, mapResult, onError]) {
    assert.throws(() => helper('text'), {
      code: 'INVALID_DECORATOR',
      message: /expected a hook, got 'text'\. Pass/,
    });
  }
  assert.throws(() => when(true, echo), { code: 'INVALID_DECORATOR', message: /^when\(\): expected a hook/ });
  assert.throws(() => when(echo), { code: 'INVALID_DECORATOR', message: /^when\(\): expected a decorator/ });
});

test('before waits for a promise, and the method does not run if it refuses', async () => {
  const log = [];
  const method = async (value) => log.push(value);
  await decorated(
    method,
    before(() => sleep(1).then(() => log.push('hook'))),
  )('method');
  await assert.rejects(
    decorated(
      method,
      before(() => Promise.reject(error)),
    )('refused'),
    error,
  );
  assert.equal(log, ['hook', 'method']);
});

test('before and after ignore any other value, and start no lazy thenable', () => {
  const query = lazyQuery();
  for (const value of [false, 'other', query])
    assert.is(
      decorated(
        echo,
        before(() => value),
        after(() => value),
      )(1),
      1,
    );
  const seen = [];
  assert.is(
    decorated(
      echo,
      after((result) => void seen.push(result)),
      onError(raise),
    )(query),
    query,
  );
  assert.equal([seen, query.started], [[query], 0]);
});

test('a promise subclass that works only when awaited counts as lazy', () => {
  class Lazy extends Promise {
    then = raise;
  }
  const lazy = new Lazy(() => {});
  assert.is(
    decorated(
      echo,
      after(() => {}),
    )(lazy),
    lazy,
  );
});

test('after sees the value of a promise of any realm, and never a failure', async () => {
  const seen = [];
  const call = decorated(
    echo,
    after(async (result, args) => void seen.push([result, args.length, await sleep(1)])),
  );
  assert.is(await call(runInNewContext('Promise.resolve(1)')), 1);
  await assert.rejects(call(Promise.reject(error)), error);
  assert.equal(seen, [[1, 1, undefined]]);
  await assert.rejects(
    decorated(
      asyncEcho,
      after(() => Promise.reject(error)),
    )(),
    error,
  );
});

test('mapArgs changes the input, sync or async, and must give an array', async () => {
  assert.is(
    decorated(
      echo,
      mapArgs(([n]) => [n + 1]),
      mapArgs(([n]) => [n * 10]),
    )(1),
    20,
  );
  assert.is(
    await decorated(
      asyncEcho,
      mapArgs(async ([n]) => [n + 1]),
    )(1),
    2,
  );
  const message = /Object\.method: expected an array of arguments from mapArgs\(\), got 1/;
  assert.throws(
    () =>
      decorated(
        echo,
        mapArgs(([n]) => n),
      )(1),
    { code: 'INVALID_ARGUMENT', message },
  );
});

test('any number of mapResult hooks run from the inside out, each after any thenable', async () => {
  const WAYS = [echo, (value) => Promise.resolve(value), lazyQuery];
  for (let count = 1; count <= 6; count++) {
    for (let slow = -1; slow < count; slow++) {
      for (const way of WAYS) {
        const hook = (i) => mapResult((text, [first]) => (i === slow ? way : echo)(`${text}${i}${first}`));
        const hooks = Array.from({ length: count }, (_, i) => hook(i)).reverse();
        const result = decorated(slow < 0 ? way : echo, ...hooks)('-');
        assert.is(typeof result, way === echo ? 'string' : 'object');
        assert.is(await result, '-0-1-2-3-4-5-'.slice(0, count * 2 + 1));
      }
    }
  }
});

test('neighbouring mapResult hooks keep their own contexts, and can be forgotten one by one', () => {
  const Base = greeter();
  class Sub extends Base {}
  const naming = () => mapResult((text, _, { name }) => `${text} ${name}`);
  const inner = naming();
  const handle = decorator([Base, 'greet'])
    .set(inner)
    .set(shared(sharedTag('s')))
    .set(naming())
    .install();
  decorator([Sub, 'greet']).set(naming()).install();
  assert.is(new Sub().greet(), 's(x Greeter.greet) Greeter.greet Sub.greet');
  handle.forget(inner);
  assert.is(new Base().greet(), 's(x) Greeter.greet');
});

test('onError recovers from throws and rejections alike, and keeps an async method async', async () => {
  const recover = onError((caught, [value]) => `${caught.message} ${value}`);
  assert.is(decorated(raise, recover)(1), 'no 1');
  assert.is(await decorated(() => Promise.reject(error), recover)(2), 'no 2');
  assert.is(await decorated(asyncEcho, recover, () => raise)(3).then(echo), 'no 3');
  assert.is(decorated(echo, recover)(4), 4);
});

test('when applies a decorator to some calls, and a plain one keeps its state per receiver', async () => {
  const Greeter = greeter();
  const counting =
    (next, _, calls = 0) =>
    (name) =>
      next(name) + ++calls;
  decorator([Greeter, 'greet'])
    .set(when(([name]) => name === 'on', counting))
    .install();
  const [a, b] = [new Greeter(), new Greeter()];
  assert.equal([a.greet('on'), a.greet('off'), a.greet('on'), b.greet('on')], ['on1', 'off', 'on2', 'on1']);
  assert.is(
    decorated(
      echo,
      when(() => true, [{ mark: tag('a') }, 'mark']),
    )('x'),
    'a(x)',
  );
  assert.is(
    await decorated(
      asyncEcho,
      when(
        async () => false,
        () => raise,
      ),
    )('x'),
    'x',
  );
});

test("around's next takes an array, and an answer in an async method's place is a promise", async () => {
  assert.is(
    decorated(
      echo,
      around(([n], next) => next([n + 1]) + next([n])),
    )(1),
    3,
  );
  assert.is(
    await decorated(
      asyncEcho,
      around(() => 'instead'),
    )().then(echo),
    'instead',
  );
  const message = /from next\(args\), got undefined/;
  assert.throws(
    decorated(
      echo,
      around((_, next) => next()),
    ),
    { code: 'INVALID_ARGUMENT', message },
  );
});
