// No call that a guard refuses reaches the method or gets a cached result, however it is attached and called.

import { events, guard, when } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import * as fc from 'fast-check';
import { assert, test } from '../support/index.ts';
import { bystanders, bystandersOf, callAll, refuse, REFUSED } from './calls.ts';
import { applies, KINDS, WAYS } from './members.ts';

const thenableOf = (value) => ({ then: (resolve) => resolve(value) });

const VALUES = [false, undefined, null, 0, 1, '', 'true', {}, [true], Object(true), () => true];

/** How a check gives its answer. All but the first make the call wait. */
const DELIVERIES = {
  sync: (answer) => answer(),
  promise: async (answer) => answer(),
  thenable: (answer) => ({ then: (resolve) => resolve(answer()) }),
  'promise of a thenable': async (answer) => thenableOf(answer()),
};

const settings = fc.record({
  answer: fc.oneof(
    fc.constantFrom(...VALUES).map((value) => () => value),
    fc.constant(refuse),
  ),
  delivery: fc.constantFrom('sync', ...Object.keys(DELIVERIES)),
  isInWhen: fc.boolean(),
  inside: bystanders,
  outside: bystanders,
  cacheAt: fc.option(fc.nat(5), { freq: 6 }),
  isWarm: fc.boolean(),
  listener: fc.constantFrom(undefined, 'call', 'throw'),
});

const isGenerator = (kind) => kind.endsWith('generator');

for (const [kind, define] of Object.entries(KINDS)) {
  const member = { key: 'open', ...define(() => {}, refuse) };
  // These take middleware and hooks, and no decorators.
  const ways = Object.keys(WAYS).filter((way) => applies(way, member) && !/^(through|facade)/.test(way));

  const fits = ({ delivery, inside, outside, cacheAt }) =>
    (member.half !== 'set' || (delivery === 'sync' && ![...inside, ...outside].includes('onError'))) &&
    (cacheAt === null || (member.half !== 'set' && !isGenerator(kind)));

  async function refuses(way, { answer, delivery, isInWhen, inside, outside, cacheAt, isWarm, listener }) {
    let isAdmin = false;
    const checked = guard(() => isAdmin || DELIVERIES[delivery](answer));
    const decorators = [
      ...bystandersOf(inside),
      isInWhen ? when(() => true, checked) : checked,
      ...bystandersOf(outside),
    ];
    if (cacheAt !== null) decorators.splice(cacheAt, 0, cache({ onError() {} }));

    const calls = await callAll(kind, way, { decorators }, async (_, callEach) => {
      if (listener) events.on(listener, () => {});
      if (!isWarm) return;
      isAdmin = true;
      assert.equal(new Set((await callEach()).map(({ outcome }) => outcome)), new Set(['not refused']));
      isAdmin = false;
    });

    // An async check is itself refused on a method that has proved sync.
    const codes = delivery === 'sync' ? ['DENIED'] : ['DENIED', 'INVALID_DECORATOR'];
    const isRefusal = (outcome) => outcome === REFUSED || codes.includes(outcome.code);
    assert.equal(
      calls.filter(({ outcome, hasRun }) => hasRun || !isRefusal(outcome)),
      [],
    );
  }

  test(`guard lets no call through, past any cache, with any answer but true: ${kind}`, async () => {
    for (const way of ways) {
      const property = fc.asyncProperty(settings.filter(fits), (each) => refuses(way, each));
      await fc.assert(property, { seed: 20_261_224, numRuns: 10, includeErrorInReport: true });
    }
  });
}
