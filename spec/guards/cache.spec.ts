// No cache answers past a guard that belongs to another owner, view or function.

import { AsyncResource } from 'node:async_hooks';
import { promisify } from 'node:util';
import {
  before,
  decorate,
  decorator,
  facade,
  guard,
  locked,
  shared,
  through,
  use,
  when,
  wrap,
} from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { scoped, skippable } from 'decorator-registry/scope';
import { Keyv } from 'keyv';
import { around as patch } from 'monkey-around';
import { assert, test } from '../support/index.ts';

const pass = (args, next) => next(args);
const setOn = (owner, it) => decorator([owner, 'total']).set(it);

function payroll() {
  class Base {
    async total() {
      return 'secret';
    }
  }
  class Heir extends Base {}
  class Override extends Base {
    async total() {
      return super.total();
    }
  }
  return { Base, Heir, Override, base: new Base(), heir: new Heir(), override: new Override() };
}

/** Gives the method a version of its own for `util.promisify`. */
const offerPromisified = ({ prototype }) => (prototype.total[promisify.custom] = async () => 'secret');

const calling = (object) => () => object.total();

/** Each puts `cached` in front of the method, and gives the call, and a function that puts a guard further in. */
const LATE = {
  'the same owner, at a lower priority': ({ Base, base }, cached) => (
    setOn(Base, cached).install(),
    [calling(base), (it) => decorator([Base, 'total']).set(it, { priority: -1 })]
  ),
  'the class of an instance': ({ Base, base }, cached) => (
    setOn(base, cached).install(),
    [calling(base), (it) => setOn(Base, it).install()]
  ),
  'an inherited method': ({ Base, Heir, heir }, cached) => (
    setOn(Heir, cached).install(),
    [calling(heir), (it) => setOn(Base, it).install()]
  ),
  'an overridden method': ({ Base, Override, override }, cached) => (
    setOn(Override, cached).install(),
    [calling(override), (it) => setOn(Base, it).install()]
  ),
  'an inherited method that is replaced by a wrapped one': ({ Base, Heir, heir }, cached) => (
    setOn(Heir, cached).install(),
    [calling(heir), (it) => (Base.prototype.total = wrap(Base.prototype.total, it))]
  ),
  'an ancestor, under another library’s wrapper'({ Base, Override, override }, cached) {
    setOn(Override, cached).install();
    const foreign = (next) =>
      function () {
        return next.call(this);
      };
    return [
      calling(override),
      (it) => (setOn(Base, it).install(), patch(Base.prototype, { total: foreign })),
    ];
  },
  'decorate(), an ancestor': ({ Base, Override, override }, cached) => (
    setOn(Override, cached),
    [() => decorate([override, 'total']), (it) => setOn(Base, it)]
  ),
  'decorate(), the installed receiver': ({ Base, base }, cached) => (
    setOn(Base, cached),
    [() => decorate([base, 'total']), (it) => setOn(base, it).install()]
  ),
  'decorate(), a wrapped field': ({ Base, base }, cached) => (
    setOn(Base, cached),
    [() => decorate([base, 'total']), (it) => (base.total = wrap(base.total, it))]
  ),
  'the object behind a view': ({ Base, override }, cached) => [
    calling(wrap(override, cached)),
    (it) => setOn(Base, it).install(),
  ],
  'the object behind views of every kind': ({ Base, base }, cached) => [
    calling(wrap(through(facade(base, { preTotal() {} }), pass, { errorsAsValues: true }), cached)),
    (it) => setOn(Base, it).install(),
  ],
  'an installed method that was wrapped as a function'({ Base, base }, cached) {
    const handle = decorator([Base, 'total']).install();
    const total = wrap(base.total, cached);
    return [() => total.call(base), (it) => handle.set(it)];
  },
  'an inherited method, promisified'({ Base, Heir, heir }, cached) {
    offerPromisified(Base);
    setOn(Heir, cached).install();
    return [() => promisify(heir.total).call(heir), (it) => setOn(Base, it).install()];
  },
  'an installed method that was wrapped as a function, promisified'({ Base, base }, cached) {
    offerPromisified(Base);
    const handle = decorator([Base, 'total']).install();
    const total = promisify(wrap(base.total, cached));
    return [() => total.call(base), (it) => handle.set(it)];
  },
};

/** Each puts `cached` in front of `guarded`, and gives the call. */
const FROM_THE_START = {
  'a view behind a view': ({ base }, cached, guarded) => calling(wrap(wrap(base, guarded), cached)),
  'a view’s method, wrapped as a function': ({ base }, cached, guarded) =>
    wrap(wrap(base, guarded).total, cached),
  'a wrapped function': ({ base }, cached, guarded) => wrap(wrap(base.total, guarded), cached),
  'a wrapped function in a property'({ base }, cached, guarded) {
    const object = { total: wrap(base.total, guarded) };
    setOn(object, cached).install();
    return calling(object);
  },
  'a wrapped function behind a bundled module’s getter'({ base }, cached, guarded) {
    const total = wrap(base.total, guarded);
    return calling(wrap(Object.defineProperty({ __esModule: true }, 'total', { get: () => total }), cached));
  },
  'a wrapped function behind another library’s Proxy'({ base }, cached, guarded) {
    const total = wrap(base.total, guarded);
    return calling(wrap(new Proxy(base, { get: (it, key) => (key === 'total' ? total : it[key]) }), cached));
  },
  'a method with @use that was read before its class was named'(_, cached, guarded) {
    const withoutMetadata = (method, context) => use(guarded)(method, { ...context, metadata: undefined });
    class Payroll {
      @withoutMetadata async total() {
        return 'secret';
      }
    }
    const total = wrap(Payroll.prototype.total, cached);
    decorator([Payroll, 'total']);
    const payroll = new Payroll();
    return () => total.call(payroll);
  },
  'a view that is inherited from'({ base }, cached, guarded) {
    const object = Object.create(wrap(base, guarded));
    setOn(object, cached).install();
    return calling(object);
  },
  'a view under decorate()'({ Base, base }, cached, guarded) {
    const view = wrap(base, guarded);
    setOn(Base, cached);
    return () => decorate([view, 'total']);
  },
  'another library’s decorator between two @use'(_, cached, guarded) {
    const foreign = (method) =>
      async function () {
        return method.call(this);
      };
    class Payroll {
      @use(cached) @foreign @use(guarded) async total() {
        return 'secret';
      }
    }
    return calling(new Payroll());
  },
  'a scope'({ Base, base }, cached, guarded) {
    setOn(Base, guarded).install();
    return scoped((inScope) => (inScope([Base, 'total']).set(cached), AsyncResource.bind(calling(base))));
  },
  'a cache in front of a scope’s guard'({ Base, Heir, heir }, cached, guarded) {
    setOn(Heir, cached).install();
    return scoped((inScope) => (inScope([Base, 'total']).set(guarded), AsyncResource.bind(calling(heir))));
  },
};

/** Every form in which a cache can be set. */
const HOLDERS = {
  itself: (it) => it,
  when: (it) => when(() => true, it),
  skippable,
  locked,
  'a factory that calls it': (it) => (next, context) => it(next, context),
  'a shared factory that calls it': (it) => shared((next, context) => it(next, context)),
  'a reference': (it) => [{ decorate: (next, context) => it(next, context) }, 'decorate'],
};

const CHECKS = {
  guard: (isAllowed) => guard(isAllowed),
  'guard in when': (isAllowed) =>
    when(
      () => true,
      guard(async () => isAllowed()),
    ),
  'locked before': (isAllowed) => locked(before(() => void (isAllowed() || deny()))),
};

function deny() {
  throw Object.assign(new Error('denied'), { code: 'DENIED' });
}

/** Runs `attempt` for each cache, holder and check. It gets a function that makes the check refuse. */
async function inEveryForm(attempt) {
  for (const options of [() => ({}), () => ({ store: new Keyv(), name: 'payroll', timeout: 10_000 })]) {
    for (const hold of Object.values(HOLDERS)) {
      for (const make of Object.values(CHECKS)) {
        let isAdmin = true;
        const cached = cache({ ...options(), onError() {} });
        await attempt(
          hold(cached),
          make(() => isAdmin),
          () => (isAdmin = false),
          cached,
        );
      }
    }
  }
}

for (const [where, attach] of Object.entries(LATE)) {
  test(`a warm cache stops answering once a guard stands further in: ${where}`, () =>
    inEveryForm(async (held, guarded, demote, cached) => {
      const [call, addGuard] = attach(payroll(), held);
      assert.equal([await call(), await call(), cached.stats().hits], ['secret', 'secret', 1]);
      addGuard(guarded);
      assert.is(await call(), 'secret');
      demote();
      await assert.rejects(call(), { code: 'DENIED' });
    }));
}

for (const [where, attach] of Object.entries(FROM_THE_START)) {
  test(`a cache answers no call past a guard: ${where}`, () =>
    inEveryForm(async (held, guarded, demote) => {
      const call = attach(payroll(), held, guarded);
      assert.equal([await call(), await call()], ['secret', 'secret']);
      demote();
      await assert.rejects(call(), { code: 'DENIED' });
    }));
}

test('under decorate(), a guard on one receiver leaves the others their cache', async () => {
  const { Base, base } = payroll();
  const [cached, other] = [cache({ onError() {} }), new Base()];
  setOn(Base, cached);
  setOn(
    base,
    guard(() => true),
  ).install();
  for (const each of [base, other, base, other]) await decorate([each, 'total']);
  assert.is(cached.stats().hits, 1);
});

test('a cache behind the guard, or in front of a before that is not locked, hits and reports nothing', async () => {
  const { Base, base } = payroll();
  const told = [];
  const cached = cache({ onError: (error) => told.push(error) });
  setOn(
    Base,
    before(() => {}),
  )
    .set(cached)
    .set(guard(() => true))
    .install();
  assert.equal(
    [await base.total(), await base.total(), cached.stats().hits, told],
    ['secret', 'secret', 1, []],
  );
});

test('a guard that a factory applies by hand, where no cache could see it, is refused', () => {
  const adminsOnly = guard(() => true);
  for (const name of ['a factory that calls it', 'a shared factory that calls it', 'a reference']) {
    const view = wrap({ total: () => 'secret' }, HOLDERS[name](adminsOnly));
    assert.throws(() => view.total(), { code: 'INVALID_DECORATOR', message: /guard by hand/ });
  }
  for (const hold of [HOLDERS.when, locked, shared, (admit) => [{ admit }, 'admit']])
    assert.is(wrap({ total: () => 'secret' }, hold(adminsOnly)).total(), 'secret');
});
