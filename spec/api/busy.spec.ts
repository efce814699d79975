// What is called often takes a shorter way. Nothing that a program can see may differ on it.

import { container, decorate, decorator, events, mapResult, through } from 'decorator-registry';
import { assert, greeter, heapUsed, tag, test } from '../support/index.ts';

/** The last of enough calls to count as busy. */
function often(call) {
  for (let i = 0; i < 3000; i++) call();
  return call();
}

/** What the references lead to, once nothing holds it. The optimizing compiler does, for a moment. */
async function survivorsOf(...references) {
  for (let i = 0; i < 50 && references.some((each) => each.deref()); i++) await heapUsed();
  return references.flatMap((each) => each.deref() ?? []);
}

const counting = (next) => {
  let calls = 0;
  return () => `${next()}${++calls}`;
};

test('a busy instance keeps its decorators’ state, and shares it with no other', () => {
  for (const isInstalled of [false, true]) {
    const Greeter = greeter();
    const handle = decorator([Greeter, 'greet']).set(counting);
    if (isInstalled) handle.install();
    const [busy, other] = [new Greeter(), new Greeter()];
    assert.equal([often(() => decorate([busy, 'greet'])), decorate([other, 'greet'])], ['x3001', 'x1']);
  }
});

test('decorate() on a busy instance follows each later change', () => {
  const Base = greeter();
  class Greeter extends Base {}
  const busy = new Greeter();
  const changes = [
    [() => decorator([Greeter, 'greet']).set(tag('class')), 'class(x)'],
    [() => decorator([{ other() {} }, 'other']).set(tag('other')), 'class(x)'],
    [() => decorator([Base, 'greet']).set(tag('base')).install(), 'class(base(x))'],
    [() => decorator([Greeter, 'greet']).install(), 'class(base(x))'],
    [() => delete Greeter.prototype.greet, 'class(base(x))'],
    [() => decorator([busy, 'greet']).set(tag('own')), 'own(class(base(x)))'],
    [() => decorator().flush(), 'x'],
    [() => (busy.greet = () => 'spy'), 'spy'],
  ];
  for (const [change, expected] of changes) {
    often(() => decorate([busy, 'greet']));
    change();
    assert.is(decorate([busy, 'greet']), expected);
  }
});

test('decorate() notices at once that a busy instance has another prototype', () => {
  const [First, Second] = [greeter(), greeter()];
  decorator([Second, 'greet']).set(tag('second'));
  const busy = new First();
  often(() => decorate([busy, 'greet']));
  assert.is(decorate([Object.setPrototypeOf(busy, Second.prototype), 'greet']), 'second(x)');
});

test('a decorator that has run and was forgotten is collected, though its target stays installed', async () => {
  const greet = new (greeter())();
  const handle = decorator([greet.constructor, 'greet']).install();
  const reference = (() => {
    const hook = (text) => text;
    handle.set(mapResult(hook));
    often(() => greet.greet());
    return new WeakRef(hook);
  })();
  handle.forget();
  assert.equal([await survivorsOf(reference), greet.greet()], [[], 'x']);
});

test('decorate() notices a new prototype at the next change to any target', () => {
  const [First, Second] = [greeter(), greeter()];
  decorator([Second, 'greet']).set(tag('second'));
  class Greeter extends First {}
  often(() => decorate([Greeter, 'greet']));
  Object.setPrototypeOf(Greeter.prototype, Second.prototype);
  decorator([{ other() {} }, 'other']).set(tag('other'));
  assert.is(decorate([Greeter, 'greet']), 'second(x)');
});

test('a listener that comes or goes is noticed by the next call, however it is added', () => {
  const Greeter = greeter();
  decorator([Greeter, 'greet']).set(tag('a')).install();
  let heard = 0;
  const listener = () => heard++;
  const callsHeard = () => ((heard = 0), new Greeter().greet(), new Greeter().greet(), heard);
  const steps = [
    () => events.once('call', listener),
    () => events.on('return', listener).addListener('call', listener),
    () => events.off('call', listener),
    () => events.removeAllListeners('return'),
  ];
  assert.equal(
    steps.map((step) => (step(), callsHeard())),
    [1, 4, 2, 0],
  );
});

test('through() written per call follows its middleware, the container and the method', () => {
  const clock = { now: () => 'nine' };
  const list = [(args, next) => `a(${next(args)})`, 'alias'];
  container.bind('alias', () => (args, next) => `b(${next(args)})`);
  assert.is(
    often(() => through(clock, list).now()),
    'a(b(nine))',
  );

  container.bind('alias', () => (args, next) => `c(${next(args)})`);
  clock.now = () => 'ten';
  assert.is(through(clock, list).now(), 'a(c(ten))');
  assert.equal([through(clock, list.slice(1)).now(), through(clock, list[0]).now()], ['c(ten)', 'a(ten)']);
  list.push((args, next) => `d(${next(args)})`);
  assert.is(through(clock, list).now(), 'a(c(d(ten)))');
});

test('being busy keeps no instance or middleware alive', async () => {
  const Greeter = greeter();
  decorator([Greeter, 'greet']).set(counting);
  const lasting = new Greeter();
  const passOn = (args, next) => next(args);
  const references = (() => {
    const instance = new Greeter();
    const middleware = (args, next) => next(args);
    often(() => decorate([instance, 'greet']));
    often(() => through(instance, passOn).greet());
    often(() => through(lasting, middleware).greet());
    return [new WeakRef(instance), new WeakRef(middleware)];
  })();
  assert.equal([await survivorsOf(...references), through(lasting, passOn).greet()], [[], 'x']);
});
