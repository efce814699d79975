import { promisify } from 'node:util';
import { before, decorator, facade, guard, through, when, wrap } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { assert, tag, test } from '../support/index.ts';

const DENIED = { code: 'DENIED' };
const isAda = guard(([name]) => name === 'ada');
const router = () => Object.assign((name) => `called ${name}`, { get: (name) => `got ${name}` });

test('on a function that has methods, a guard covers its own calls, and other decorators do not', () => {
  for (const options of [{}, { only: ['get'] }]) {
    for (const guarding of [isAda, when(() => true, isAda)]) {
      const view = wrap(router(), guarding, options);
      for (const call of [view, view.get, view.bind(null), (name) => view.call(null, name)])
        assert.throws(() => call('eve'), DENIED);
    }
  }
  const view = wrap(router(), [tag('a'), isAda], { only: ['get'] });
  assert.equal([view('ada'), view.get('ada')], ['called ada', 'a(got ada)']);
});

test('with `calls: false`, a guard leaves the calls of a function alone', () => {
  const view = wrap(router(), isAda, { calls: false });
  assert.is(view('eve'), 'called eve');
  assert.throws(() => view.get('eve'), DENIED);
});

test('a guard covers what a function offers to promisify', async () => {
  const read = Object.assign(router(), { [promisify.custom]: async (name) => name });
  await assert.rejects(promisify(wrap(read, isAda))('eve'), DENIED);
});

test('a guard runs for `new` on a wrapped function, also behind another view and for an heir', () => {
  function Session(name) {
    this.name = name;
  }
  const Guarded = wrap(Session, [before(() => assert.fail('no guard')), isAda]);
  for (const Type of [Guarded, wrap(Guarded, []), class extends Guarded {}]) {
    assert.throws(() => new Type('eve'), DENIED);
    assert.is(new Type('ada').name, 'ada');
  }
  assert.throws(
    () =>
      new (wrap(
        Session,
        guard(async () => true),
      ))('ada'),
    { code: 'INVALID_DECORATOR' },
  );
});

test("a guard on a class's view leaves its constructor alone", () => {
  class Session {}
  assert.ok(new (wrap(Session, isAda))('eve') instanceof Session);
});

/** Each puts a cache in front of a guard, and gives the function to call. */
const ORDERS = {
  'in one list': (cached, guarded, total) => wrap(total, [cached, guarded]),
  'on a wrapped function': (cached, guarded, total) => wrap(wrap(total, guarded), cached),
  'on a view': (cached, guarded, total) => wrap(wrap({ total }, guarded), cached).total,
  "on a view's function": (cached, guarded, total) => wrap(wrap({ total }, guarded).total, cached),
  'on a method that is a wrapped function': (cached, guarded, total) =>
    wrap({ total: wrap(total, guarded) }, cached).total,
  'on a method that has properties': (cached, guarded, total) =>
    wrap(wrap({ total: Object.assign(total, { cancel() {} }) }, guarded).total, cached, { calls: true }),
  'on a function whose own calls a view leaves alone': (cached, guarded, total) =>
    wrap(wrap(wrap(Object.assign(total, { cancel() {} }), guarded), [], { calls: false }), cached, {
      calls: true,
    }),
  'on a method that a getter binds'(cached, guarded, total) {
    const payroll = {
      get total() {
        return total.bind(this);
      },
    };
    return wrap(wrap(payroll, guarded).total, cached);
  },
  'behind a view that leaves the method out': (cached, guarded, total) =>
    wrap(wrap(wrap({ total }, guarded), [], { except: ['total'] }), cached).total,
  'behind through': (cached, guarded, total) =>
    wrap(
      through(wrap({ total }, guarded), (args, next) => next(args), { errorsAsValues: true }),
      cached,
    ).total,
  "behind a class's facade"(cached, guarded, total) {
    class Payroll {}
    Payroll.prototype.total = total;
    decorator([Payroll, 'total']).set(guarded).install();
    return wrap(facade(Payroll, { postTotal() {} }), cached).total;
  },
};

for (const [order, make] of Object.entries(ORDERS)) {
  test(`no cache answers past a guard ${order}`, async () => {
    let isAllowed = true;
    const errors = [];
    const cached = cache({ onError: (error) => errors.push(error) });
    const total = make(
      cached,
      guard(() => isAllowed),
      async () => 'secret',
    );
    assert.is(await total(), 'secret');
    isAllowed = false;
    await assert.rejects(total(), DENIED);
    assert.is(errors.length, 1);
  });
}

test('a guard runs for new on a method that has properties', () => {
  function Session(name) {
    this.name = name;
  }
  Session.version = 1;
  const view = wrap({ Session }, isAda);
  assert.is(new view.Session('ada').name, 'ada');
  assert.throws(() => new view.Session('eve'), DENIED);
});
