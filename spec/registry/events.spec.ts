import { runInNewContext } from 'node:vm';
import { decorate, decorator, events } from 'decorator-registry';
import { EventEmitter } from 'eventemitter3';
import { assert, errorsLoggedBy, greeter, lazyQuery, sleep, tag, test } from '../support/index.ts';

function record(names = ['call', 'return', 'throw']) {
  const heard = [];
  for (const name of names) events.on(name, (event) => heard.push({ event: name, ...event }));
  return heard;
}
const namesOf = (heard) => heard.map(({ event }) => event);

test('it is an eventemitter3 emitter', () => {
  assert.ok(events instanceof EventEmitter);
});

test('changes fire once complete, and only when something changed', () => {
  const Greeter = greeter();
  const handle = decorator([Greeter, 'greet']);
  const seen = [];
  for (const name of ['set', 'forget', 'install', 'uninstall', 'flush']) {
    events.on(name, () => seen.push(`${name} ${handle.list().length} ${new Greeter().greet()}`));
  }
  handle.set(tag('a')).install().install().set(tag('b')).forget('c').forget('a').uninstall().uninstall();
  decorator().flush();
  assert.equal(seen, [
    'set 1 x',
    'install 1 a(x)',
    'set 2 b(a(x))',
    'forget 1 b(x)',
    'uninstall 1 x',
    'flush 0 x',
  ]);
});

test('a change names its target and decorator', () => {
  const owner = greeter();
  const heard = record(['set', 'forget']);
  decorator([owner, 'greet']).set(tag('a'), { priority: 2 }).forget();
  const target = { owner, key: 'greet', kind: 'method', name: 'Greeter.greet' };
  assert.equal(
    heard,
    ['set', 'forget'].map((event) => ({ event, target, decorator: { name: 'a', priority: 2 } })),
  );
});

test('call, then return or throw, fire around a call', () => {
  const error = new Error('no');
  const instance = {
    run(fails) {
      if (fails) throw error;
      return 'x';
    },
  };
  decorator([instance, 'run']).set(tag('a')).set(tag('b'));
  const heard = record();
  decorate([instance, 'run'], [false]);
  assert.throws(() => decorate([instance, 'run'], [true]), error);
  const context = { instance, owner: instance, key: 'run', kind: 'method', name: 'Object.run' };
  assert.equal(
    heard.map((each) => ('ms' in each ? { ...each, ms: each.ms >= 0 } : each)),
    [
      { event: 'call', context, args: [false] },
      { event: 'return', context, result: 'b(a(x))', ms: true },
      { event: 'call', context, args: [true] },
      { event: 'throw', context, error, ms: true },
    ],
  );
});

test('they fire once, however many owners decorate the call and whichever are installed', () => {
  for (let installed = 0; installed < 8; installed++) {
    const Base = greeter();
    class Sub extends Base {}
    const receiver = new Sub();
    [Base, Sub, receiver].forEach((owner, i) => {
      const handle = decorator([owner, 'greet']).set(tag('t'));
      if (installed & (1 << i)) handle.install();
    });
    const heard = record();
    assert.is(decorate([receiver, 'greet']), 't(t(t(x)))');
    assert.equal(namesOf(heard), ['call', 'return']);
  }
});

test('a target without decorators fires nothing', () => {
  const Greeter = greeter();
  const heard = record();
  decorate([Greeter, 'greet']);
  decorator([Greeter, 'greet']).install();
  new Greeter().greet();
  assert.equal(heard, []);
});

test('a real promise of any realm is reported when it settles; a lazy thenable is not started', async () => {
  const object = { give: (value) => value };
  decorator([object, 'give'])
    .set((next) => next)
    .install();
  const heard = record(['return', 'throw']);
  const query = lazyQuery();
  const values = [
    query,
    runInNewContext('Promise.resolve("foreign")'),
    Promise.resolve().then(() => sleep(20, 'late')), // The wait starts after the call, however busy the machine is.
    Promise.reject('no'),
  ];
  for (const value of values) assert.is(object.give(value), value);
  await Promise.allSettled(values.slice(1));
  assert.equal(
    heard.map(({ result, error }) => result ?? error),
    [query, 'foreign', 'no', 'late'],
  );
  assert.ok(heard.at(-1).ms > 10);
  assert.is(query.started, 0);
});

test('listening neither changes a result nor resets a decorator', () => {
  const object = { greet: (name) => name };
  decorator([object, 'greet'])
    .set(
      (next, _, calls = 0) =>
        (name) =>
          next(name) + ++calls,
    )
    .install();
  const results = [object.greet('x')];
  for (const add of ['on', 'once', 'addListener']) {
    events[add]('call', ({ args }) => results.push(args.pop()));
    results.push(object.greet('y'));
    events.removeAllListeners();
    results.push(object.greet('x'));
  }
  assert.equal(results, ['x1', 'y', 'y2', 'x3', 'y', 'y4', 'x5', 'y', 'y6', 'x7']);
});

test('a listener that throws is logged, and spoils neither the change nor the call', async () => {
  const object = { greet: async () => 'x' };
  const error = new Error('listener');
  for (const name of ['set', 'install', 'call', 'return']) {
    events.on(name, () => {
      throw error;
    });
  }
  const logged = await errorsLoggedBy(async () => {
    decorator([object, 'greet'])
      .set((next) => async () => `a(${await next()})`)
      .install();
    assert.is(await object.greet(), 'a(x)');
  });
  assert.equal(
    logged.map((line) => line[1]),
    [error, error, error, error],
  );
});
