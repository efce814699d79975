import { before, decorate, decorator, explain, guard, methodsOf, use, when, wrap } from 'decorator-registry';
import { scoped, skippable } from 'decorator-registry/scope';
import { ATTACH } from '../guards/ways.ts';
import { assert, greeter, sleep, tag, test, warningsOf } from '../support/index.ts';

const DENIED = { code: 'DENIED' };
const ASYNC = { code: 'INVALID_DECORATOR', message: /is async, but the method is sync/ };
const isAda = ([name]) => name === 'ada';

for (const [way, attach] of Object.entries(ATTACH)) {
  test(`true lets a call through, and a sync method stays sync (${way})`, () => {
    const call = attach((name) => `hello ${name}`, guard(isAda));
    assert.is(call('ada'), 'hello ada');
    assert.throws(() => call('bob'), DENIED);
  });

  test(`an async method rejects, and starts at once after a sync check (${way})`, async () => {
    const started = [];
    const call = attach(async (name) => started.push(name), guard(isAda));
    const pending = call('ada');
    assert.equal(started, ['ada']);
    await pending;
    await assert.rejects(call('bob'), DENIED);
  });

  test(`an async check is waited for, also where a plain method returns a promise (${way})`, async () => {
    for (const method of [async () => 'ran', () => Promise.resolve('ran')]) {
      const call = attach(
        method,
        guard(async (args) => isAda(args)),
      );
      assert.equal([await call('ada'), await call('ada')], ['ran', 'ran']);
      await assert.rejects(call('bob'), DENIED);
    }
  });

  test(`an async check on a sync method gives no caller a truthy promise for a result (${way})`, async () => {
    const call = attach(
      () => false,
      guard(async () => true),
    );
    await assert.rejects(call(), ASYNC);
    // Each call of this way has a scope, and so a state, of its own.
    if (way !== 'scoped') assert.throws(call, ASYNC);
  });
}

test('a refusal names the method and the check, and no value that the check gave', () => {
  const Greeter = greeter();
  const requireToken = ([answer]) => answer;
  decorator([Greeter, 'greet']).set(guard(requireToken)).install();
  const refusal = (answer, message) =>
    assert.throws(() => new Greeter().greet(answer), { ...DENIED, message });
  refusal(false, /^Greeter\.greet: the call was denied by the check requireToken\.$/);
  refusal(undefined, /It gave undefined, and only true/);
  refusal('s3cret', /requireToken\. It gave a value of type string, and only true lets a call through\.$/);
});

test('the check gets the arguments and the context, and what it throws passes through', () => {
  const Greeter = greeter();
  const [instance, failure, seen] = [new Greeter(), new Error('no session'), []];
  decorator([Greeter, 'greet']).set(
    guard((args, context) => {
      seen.push(args, context);
      throw failure;
    }),
  );
  assert.throws(() => decorate([instance, 'greet'], ['ada']), failure);
  assert.equal(seen, [
    ['ada'],
    { instance, owner: Greeter, key: 'greet', kind: 'method', name: 'Greeter.greet' },
  ]);
});

test('it is locked, and takes its place in the order like any decorator', () => {
  const Greeter = greeter();
  const guarded = guard(isAda);
  const handle = decorator([Greeter, 'greet']).set(tag('in')).set(guarded).set(tag('out')).install();
  assert.equal(
    explain([Greeter, 'greet']).steps.map(({ name }) => name),
    ['out', 'guard(isAda)', 'in'],
  );
  for (const which of [guarded, isAda, 'guard', 'guard(isAda)'])
    assert.throws(() => handle.forget(which), { code: 'LOCKED' });
  assert.throws(() => handle.uninstall(), { code: 'LOCKED' });
  assert.throws(() => skippable(guarded), { code: 'LOCKED' });
  decorator().flush();
  assert.throws(() => new Greeter().greet('bob'), DENIED);
});

test('what is no check, an uncalled guard and one without use are refused', () => {
  const handle = decorator([greeter(), 'greet']);
  for (const mistake of [() => guard(true), () => guard(before(() => {})), () => handle.set(guard)])
    assert.throws(mistake, { code: 'INVALID_DECORATOR' });
  assert.throws(
    () =>
      class {
        @guard(isAda) greet() {}
      },
    { code: 'INVALID_DECORATOR', message: /Write @use\(guard\(isAda\)\)\./ },
  );
});

test('on a class it covers inherited methods, but not the constructor, the parent or an heir’s own', async () => {
  class Repository {
    remove() {
      return 'removed';
    }
    toJSON() {
      return 'json';
    }
  }
  let Users;
  const warnings = await warningsOf(() => {
    Users =
      @use(tag('logged'), guard(isAda))
      class extends Repository {
        find() {
          return 'found';
        }
      };
  });
  class Admins extends Users {
    promote() {
      return 'promoted';
    }
  }
  const admins = new Admins();
  for (const key of ['find', 'remove']) assert.throws(() => admins[key]('bob'), DENIED);
  assert.equal(
    [
      admins.find('ada'),
      admins.remove('ada'),
      admins.promote(),
      admins.toJSON(),
      new Repository().remove(),
      warnings,
    ],
    ['logged(found)', 'removed', 'promoted', 'json', 'removed', []],
  );
});

test('on a group it needs no option for async methods', async () => {
  const repository = { find: async () => 'found', remove: () => Promise.resolve('removed') };
  decorator(methodsOf(repository))
    .set(guard(async (args) => isAda(args)))
    .install();
  assert.equal([await repository.find('ada'), await repository.remove('ada')], ['found', 'removed']);
  await assert.rejects(repository.remove('bob'), DENIED);
});

const ON_A_CONSTRUCTOR = {
  wrap: (Type, it, then) => then(wrap(Type, it)),
  install(Type, it, then) {
    const types = { Type };
    decorator([types, 'Type']).set(it).install();
    return then(types.Type);
  },
  'an ancestor that is installed later'(Type, it, then) {
    const types = Object.create({ Type });
    decorator([types, 'Type']).install();
    decorator([Object.getPrototypeOf(types), 'Type'])
      .set(it)
      .install();
    return then(types.Type);
  },
  scoped: (Type, it, then) =>
    scoped((inScope) => {
      const types = { Type };
      inScope([types, 'Type']).set(it);
      return then(types.Type);
    }),
};

for (const [way, attach] of Object.entries(ON_A_CONSTRUCTOR)) {
  const made = [];
  function Session(name) {
    made.push((this.name = name));
  }

  test(`it runs for new, also from a subclass and inside when (${way})`, () => {
    for (const it of [guard(isAda), when(() => true, guard(isAda))]) {
      attach(Session, it, (Type) => {
        made.length = 0;
        for (const each of [Type, class extends Type {}]) assert.throws(() => new each('bob'), DENIED);
        assert.equal([new Type('ada') instanceof Session, made], [true, ['ada']]);
      });
    }
  });

  test(`new cannot wait for an async check, and constructs nothing (${way})`, async () => {
    made.length = 0;
    for (const answer of [true, false]) {
      const refused = { code: 'INVALID_DECORATOR', message: /`new` cannot wait/ };
      attach(
        Session,
        guard(async () => answer),
        (Type) => assert.throws(() => new Type('ada'), refused),
      );
    }
    await sleep(1);
    assert.equal(made, []);
  });
}
