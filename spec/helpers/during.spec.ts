import { during, wrap } from 'decorator-registry';
import { ATTACH } from '../guards/ways.ts';
import { assert, errorsLoggedBy, gate, lazyQuery, sleep, test } from '../support/index.ts';

const FAILED = new Error('failed');

for (const [way, attach] of Object.entries(ATTACH)) {
  /** A decorated function, and the outcomes of its calls. */
  function observed(run) {
    const outcomes = [];
    return [
      attach(
        run,
        during(() => (outcome) => outcomes.push(outcome)),
      ),
      outcomes,
    ];
  }

  test(`a call is over at its return or throw (${way})`, () => {
    const [call, outcomes] = observed((text) => JSON.parse(text));
    assert.is(call('1'), 1);
    assert.throws(() => call('{'), { name: 'SyntaxError' });
    assert.equal(
      outcomes.map(({ ok, result, error }) => [ok, result ?? error.name]),
      [
        [true, 1],
        [false, 'SyntaxError'],
      ],
    );
  });

  test(`a call is over when its promise settles (${way})`, async () => {
    const [call, outcomes] = observed(async (wait) => wait);
    const wait = gate();
    const pending = call(wait);
    await sleep(1);
    assert.equal(outcomes, []);
    wait.open(7);
    assert.is(await pending, 7);
    await assert.rejects(call(Promise.reject(FAILED)), FAILED);
    assert.equal(outcomes, [
      { ok: true, result: 7 },
      { ok: false, error: FAILED },
    ]);
  });

  const GENERATORS = {
    sync: function* (error) {
      yield 1;
      if (error) throw error;
      return 'all';
    },
    async: async function* (error) {
      yield 1;
      if (error) throw error;
      return 'all';
    },
  };

  for (const [kind, generate] of Object.entries(GENERATORS)) {
    test(`a ${kind} generator is over, once, when it finishes, fails or is closed (${way})`, async () => {
      const [call, outcomes] = observed(generate);
      const finished = call();
      assert.equal(await finished.next(), { value: 1, done: false });
      assert.equal(outcomes, []);
      await finished.next();
      await finished.next();

      const failing = call(FAILED);
      await failing.next();
      await assert.rejects(async () => failing.next(), FAILED);
      for await (const _ of call()) break;
      await call().return('never started');
      await assert.rejects(async () => call().throw(FAILED), FAILED);
      await call().next();

      assert.equal(outcomes, [
        { ok: true, result: 'all' },
        { ok: false, error: FAILED },
        { ok: true, result: undefined },
        { ok: true, result: 'never started' },
        { ok: false, error: FAILED },
      ]);
    });
  }

  test(`a lazy thenable is over at once, unstarted (${way})`, () => {
    const query = lazyQuery(1);
    const [call, outcomes] = observed(() => query);
    call();
    assert.equal([outcomes, query.started], [[{ ok: true, result: query }], 0]);
  });
}

test('the hook gets the arguments and the context, and can change neither the call nor its result', () => {
  const seen = [];
  const maths = { double: (n) => n * 2 };
  const view = wrap(
    maths,
    during((args, { name, instance }) => {
      seen.push([...args], name, instance === maths);
      args[0] = 100;
      return (outcome) => (outcome.result = 'changed');
    }),
  );
  assert.is(view.double(2), 4);
  assert.equal(seen, [[2], 'Object.double', true]);
});

test('hooks are not waited for, and what they throw is logged', async () => {
  const throwing = () => {
    throw FAILED;
  };
  const hooks = [
    throwing,
    () => throwing,
    async () => throwing(),
    () => async () => throwing(),
    async () => throwing,
  ];
  const logged = await errorsLoggedBy(async () => {
    for (const hook of hooks) assert.is(wrap(() => 'sync', during(hook))(), 'sync');
    await sleep(1);
  });
  assert.equal(
    logged.map(([, error]) => error),
    hooks.map(() => FAILED),
  );
});

test('a hook may return nothing, for a call that it does not follow', () => {
  assert.is(
    wrap(
      () => 1,
      during(() => {}),
    )(),
    1,
  );
});

test('a hook that returns something else is logged as a mistake', async () => {
  const [[, error]] = await errorsLoggedBy(
    wrap(
      () => 1,
      during(() => 7),
    ),
  );
  assert.match(error.message, /the hook returned 7\. Return \(outcome\)/);
});
