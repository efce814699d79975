// No shortcut inside the library leads past a decorator, or into another call.

import { container, decorate, decorator, events, through, wrap } from 'decorator-registry';
import { assert, gate, greeter, tag, test } from '../support/index.ts';

test('a listener does not take decorate() past a view that the container gives', () => {
  const Base = greeter();
  class Greeter extends Base {}
  decorator([Base, 'greet']).set(tag('base')).install();
  decorator([Greeter, 'greet']).set(tag('class'));
  container.singleton(Greeter, () => wrap(new Greeter(), tag('view')));
  events.on('call', () => {});
  assert.is(decorate([Greeter, 'greet']), 'class(view(base(x)))');
});

test('a listener does not take a plain call past a view that its owner inherits from', () => {
  const base = { greet: () => 'x' };
  decorator([base, 'greet']).set(tag('base')).install();
  const heir = Object.create(wrap(base, tag('view')));
  decorator([heir, 'greet']).set(tag('heir')).install();
  events.on('call', () => {});
  assert.is(heir.greet(), 'heir(view(base(x)))');
});

test('a factory keeps its state for calls on null, as for calls on nothing', () => {
  const counted = wrap(
    () => {},
    () => {
      let calls = 0;
      return () => ++calls;
    },
  );
  assert.equal([counted(), counted.call(null), counted.apply(null, []), counted()], [1, 1, 2, 2]);
});

test('decorate() notices that a getter’s install, or one under an override, was overwritten', () => {
  class Base {
    get name() {
      return 'x';
    }
    greet() {
      return 'x';
    }
  }
  class Greeter extends Base {
    greet() {
      return super.greet();
    }
  }
  for (const key of ['name', 'greet']) {
    const original = Object.getOwnPropertyDescriptor(Base.prototype, key);
    decorator([Base, key]).set(tag('a')).install();
    assert.is(decorate([Greeter, key]), 'a(x)');
    Object.defineProperty(Base.prototype, key, original);
    assert.is(decorate([Greeter, key]), 'a(x)');
  }
});

test('overlapping calls through() a getter that binds each reach their own function, however many there are', async () => {
  const ready = gate();
  const waiting = (args, next) => ready.then(() => next(args));
  const outbox = {
    user: 0,
    get send() {
      return Number.bind(null, this.user++);
    },
  };
  const calls = Array.from({ length: 300 }, () => through(outbox, waiting).send());
  ready.open();
  assert.equal(await Promise.all(calls), [...calls.keys()]);
});
