import { after, before, decorator, mapResult, shared } from 'decorator-registry';
import * as fc from 'fast-check';
import { assert, test } from '../support/index.ts';

const HELPERS = { before, after, mapResult };

/** A wrapper that does nothing, and so keeps the helpers on its two sides from running as one. */
const apart = shared(
  (next) =>
    function (...args) {
      return next.apply(this, args);
    },
);

/** All that the hooks and the caller see of one call. */
async function run(hooks, isMethodAsync, between) {
  const seen = [];
  const method = (n) => (seen.push(['method', n]), `ran ${n}`);
  const job = { run: isMethodAsync ? async (n) => method(n) : method };
  const handle = decorator([job, 'run']).install();

  for (const [index, { helper, isAsync, does }] of hooks.entries()) {
    function hook(...given) {
      seen.push([index, JSON.stringify(given.slice(0, -1))]);
      if (does === 'throw') throw new Error(`hook ${index}`);
      // Neighbouring `mapResult` hooks have one array between them.
      if (does === 'write' && helper !== 'mapResult') given.at(-2)[0]++;
      return `${index}(${given[0]})`;
    }
    handle.set(HELPERS[helper](isAsync ? async (...given) => hook(...given) : hook));
    if (between) handle.set(between);
  }

  let result;
  try {
    result = job.run(0);
    seen.push(['gave a promise', result instanceof Promise]);
    seen.push(['returned', await result]);
  } catch ({ message }) {
    seen.push([result ? 'rejected' : 'threw', message]);
  }
  return seen;
}

test('neighbouring helpers see and give what they would if each had a wrapper of its own', async () => {
  const hook = fc.record({
    helper: fc.constantFrom(...Object.keys(HELPERS)),
    isAsync: fc.boolean(),
    does: fc.constantFrom('look', 'look', 'look', 'write', 'throw'),
  });
  const property = fc.asyncProperty(
    fc.array(hook, { maxLength: 6 }),
    fc.boolean(),
    async (hooks, isAsync) => {
      assert.equal(await run(hooks, isAsync), await run(hooks, isAsync, apart));
    },
  );
  await fc.assert(property, { seed: 20_261_223, numRuns: 2000, includeErrorInReport: true });
});
