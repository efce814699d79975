import { EventEmitter } from 'node:events';
import { runInNewContext } from 'node:vm';
import { around, container, decorate, decorator, explain, facade, through } from 'decorator-registry';
import { assert, tag, test } from '../support/index.ts';

/** New classes for each test, since a binding makes abstract methods targets for good. */
function gateways() {
  abstract class Gateway {
    abstract pay(cents: number): string;
  }
  class Stripe extends Gateway {
    static made = 0;
    id = ++Stripe.made;
    pay(cents) {
      return `stripe ${cents}`;
    }
  }
  return { Gateway, Stripe };
}

test('bind constructs a class at every resolve; singleton once, lazily', () => {
  const { Gateway, Stripe } = gateways();
  container.bind(Gateway, Stripe).singleton('payments', Stripe);
  assert.is(Stripe.made, 0);
  const ids = [Gateway, 'payments', Gateway, 'payments'].map((key) => container.resolve(key).id);
  assert.equal(ids, [1, 2, 3, 2]);
});

test('a bound class comes from its own binding, or else from a resolver', () => {
  const { Gateway, Stripe } = gateways();
  container.bind(Gateway, Stripe).use((key) => (key === Stripe ? 'resolved' : undefined));
  assert.is(container.resolve(Gateway), 'resolved');
  container.bind(Stripe, () => 'bound');
  assert.is(container.resolve(Gateway), 'bound');
});

test('a class that is bound to itself is constructed anew', () => {
  const { Stripe } = gateways();
  container.bind(Stripe, Stripe);
  assert.equal([container.resolve(Stripe).id, container.resolve(Stripe).id], [1, 2]);
});

test('default parameters are dependencies, and a class that requires one is UNRESOLVED', () => {
  const { Gateway, Stripe } = gateways();
  class Shop {
    constructor(readonly gateway = container.resolve(Gateway)) {}
  }
  class Needy {
    constructor(readonly gateway) {}
  }
  container.bind(Gateway, Stripe).bind('shop', Shop).bind('needy', Needy);
  assert.is(container.resolve('shop').gateway.pay(5), 'stripe 5');
  assert.throws(() => container.resolve('needy'), {
    code: 'UNRESOLVED',
    message: /^Needy: .*without arguments/,
  });
});

test('a cycle is UNRESOLVED and names its path, and leaves nothing behind', () => {
  class Orders {
    constructor(readonly users = container.resolve('users')) {}
    list() {}
  }
  class Users {
    constructor(readonly orders = container.resolve(Orders)) {}
  }
  container.singleton('users', Users).bind('app', () => container.resolve(Orders));
  const refused = (ask, path) =>
    assert.throws(ask, { code: 'UNRESOLVED', message: RegExp(`^${path}: a cycle`) });
  refused(() => decorate([Orders, 'list']), "Orders -> 'users' -> Users -> Orders");
  refused(() => container.resolve('app'), "'app' -> Orders -> 'users' -> Users -> Orders");
  container.bind(Orders, Users).bind(Users, Orders);
  refused(() => container.resolve(Users), 'Users -> Orders -> Users');
  container.bind(Users, () => 'no cycle');
  assert.is(container.resolve('app'), 'no cycle');
});

test('a resolver that asks for its own key once is no cycle, nor is a long line of keys', () => {
  const { Stripe } = gateways();
  let asked = 0;
  container.use((key) => (asked++ ? undefined : { inner: container.resolve(key) }));
  assert.is(container.resolve(Stripe).inner.id, 1);
  for (let n = 0; n <= 200; n++) container.bind(`${n}`, () => (n ? container.resolve(`${n - 1}`) + 1 : 0));
  assert.is(container.resolve('200'), 200);
});

test("another realm's promise is no instance", () => {
  const { Stripe } = gateways();
  container.bind(Stripe, () => runInNewContext('Promise.resolve()'));
  assert.throws(() => decorate([Stripe, 'pay'], [5]), { code: 'UNRESOLVED', message: /gave a promise/ });
});

test('an abstract method is a target once its class is bound to one that has it, and naming it makes no instance', () => {
  const { Gateway, Stripe } = gateways();
  const refusal = { code: 'INVALID_TARGET', message: /abstract, bind its class in the container\.$/ };
  assert.throws(() => decorator([Gateway, 'pay']), refusal);
  container.bind(Gateway, Stripe);
  assert.throws(() => decorator([Gateway, 'find']), refusal);

  decorator([Gateway, 'pay']).set(tag('a'));
  assert.is(explain([Gateway, 'pay']).steps.length, 1);
  assert.is(Stripe.made, 0);
  assert.is(decorate([Gateway, 'pay'], [5]), 'a(stripe 5)');
  assert.is(decorate([new Stripe(), 'pay'], [5]), 'a(stripe 5)');
  assert.is(facade(Gateway, {}).pay(5), 'stripe 5');
});

test('an abstract method stays a target, whatever is bound later', () => {
  const { Gateway, Stripe } = gateways();
  container.bind(Gateway, Stripe).reset();
  container.singleton(Gateway, () => ({ pay: (cents) => `fake ${cents}` }));
  decorator([Gateway, 'pay']).set(tag('a'));
  assert.is(decorate([Gateway, 'pay'], [5]), 'a(fake 5)');
});

test('an abstract method cannot be installed, and its class is left as it was', () => {
  const { Gateway, Stripe } = gateways();
  container.bind(Gateway, Stripe);
  assert.throws(() => decorator([Gateway, 'pay']).install(), {
    code: 'NOT_INSTALLABLE',
    message: /abstract/,
  });
  assert.is('pay' in Gateway.prototype, false);
});

test('an abstract method serves as a middleware and as a reference', () => {
  abstract class Audit {}
  class Loud {
    handle(args, next) {
      return `${next(args)}!`;
    }
    decorate(next) {
      return (...args) => `${next(...args)}?`;
    }
  }
  const { Stripe } = gateways();
  container.singleton(Audit, Loud);
  assert.is(through(new Stripe(), Audit).pay(5), 'stripe 5!');
  decorator([Stripe, 'pay']).set(around(Audit)).set([Audit, 'decorate']);
  assert.is(decorate([Stripe, 'pay'], [5]), 'stripe 5!?');
});

test('an old-style class is constructed too, and any other function is called', () => {
  function Legacy() {
    this.id = 7;
  }
  Legacy.prototype.find = function () {
    return this.id;
  };
  container.bind('legacy', Legacy).singleton('bus', EventEmitter).bind(Legacy, Legacy);
  assert.equal([container.resolve('legacy').find(), container.resolve(Legacy).find()], [7, 7]);
  assert.ok(container.resolve('bus') instanceof EventEmitter);

  container.bind('number', function () {
    return 1;
  });
  container.bind('numbers', function* () {
    yield 1;
  });
  assert.equal([container.resolve('number'), ...container.resolve('numbers')], [1, 1]);
});
