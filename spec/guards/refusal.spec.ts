import { around, before, events, locked, mapArgs, shared, through, when, wrap } from 'decorator-registry';
import { skippable } from 'decorator-registry/scope';
import { validate } from 'decorator-registry/validate';
import * as fc from 'fast-check';
import { assert, test } from '../support/index.ts';
import { bystanders, bystandersOf, callAll, outcomeOf, refuse, REFUSED } from './calls.ts';
import { applies, KINDS, WAYS } from './members.ts';

const GUARDS = {
  factory: () => () => refuse,
  shared: () => shared(() => refuse),
  reference: () => [{ guard: () => refuse }, 'guard'],
  before: () => before(refuse),
  'async before': () => before(async () => refuse()),
  mapArgs: () => mapArgs(refuse),
  around: () => around(refuse),
  when: () => when(() => true, before(refuse)),
  locked: () => locked(before(refuse)),
  skippable: () => skippable(before(refuse)),
  validate: () => validate({ '~standard': { version: 1, vendor: 'spec', validate: refuse } }),
};

const settings = fc.record({
  guard: fc.constantFrom(...Object.keys(GUARDS)),
  inside: bystanders,
  outside: bystanders,
  listener: fc.constantFrom(undefined, 'call', 'throw'),
  isInstalledAgain: fc.boolean(),
});

/** Serves as a middleware and as a facade's hook. */
const allow = (args, next) => (typeof next === 'function' ? next(args) : undefined);

for (const [kind, define] of Object.entries(KINDS)) {
  const member = { key: 'open', ...define(() => {}, refuse) };
  // An assignment has no result, so nothing that waits fits a setter.
  const fits = ({ guard, outside, inside }) =>
    member.half !== 'set' || (guard !== 'async before' && ![...inside, ...outside].includes('onError'));

  const ways = Object.keys(WAYS).filter((way) => applies(way, member));

  test(`a refusing guard refuses every call of: ${kind}`, async () => {
    for (const way of ways) {
      async function refuses({ guard, inside, outside, listener, isInstalledAgain }) {
        const decorators = [...bystandersOf(inside), GUARDS[guard](), ...bystandersOf(outside)];
        const calls = await callAll(kind, way, { decorators, refuse }, (handle) => {
          if (listener) events.on(listener, () => {});
          if (isInstalledAgain && guard !== 'locked') handle?.uninstall().install();
        });
        assert.equal(
          calls.filter(({ outcome, hasRun }) => outcome !== REFUSED || hasRun),
          [],
        );
      }
      const property = fc.asyncProperty(settings.filter(fits), refuses);
      await fc.assert(property, { seed: 20_261_223, numRuns: 25, includeErrorInReport: true });
    }
  });

  test(`a guard that allows lets through every call of: ${kind}`, async () => {
    for (const way of ways) {
      const calls = await callAll(kind, way, { decorators: [before(() => {})], refuse: allow });
      assert.equal(
        calls.filter(({ outcome, hasRun }) => outcome !== 'not refused' || !hasRun),
        [],
      );
    }
  });
}

test('a refusing guard refuses every call of a plain function', async () => {
  const calls = [
    (fn) => fn(),
    (fn) => fn.call({}),
    (fn) => fn.apply({}, []),
    (fn) => fn.bind({})(),
    (fn) => ({ fn }).fn(),
    (fn) => Reflect.apply(fn, undefined, []),
    (fn) => wrap(fn, [])(),
  ];
  const functions = [
    () => {},
    function () {},
    async () => {},
    function* () {},
    Math.max,
    Math.max.bind(Math),
  ];
  for (const fn of functions) {
    for (const view of [...Object.values(GUARDS).map((guard) => wrap(fn, guard())), through(fn, refuse)]) {
      for (const call of calls) assert.is(await outcomeOf(() => call(view)), REFUSED);
    }
  }
});
