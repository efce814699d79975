import { readdirSync, readFileSync } from 'node:fs';
import { after, around, before, decorate, decorator, mapResult } from 'decorator-registry';
import { enableCompilation } from 'decorator-registry/compile';
import * as fc from 'fast-check';
import { assert, outputOf, ROOT, test } from '../support/index.ts';

const BUSY = 1100;

const often = (call, times = BUSY) => Array.from({ length: times }, call).at(-1);
const isCompiled = (stack) => /before \(eval/.test(stack);
const stackOfCall = () => new Error().stack;

test('a chain that was busy before enableCompilation() is compiled too', () => {
  const job = { installed: stackOfCall, decorated: stackOfCall };
  decorator([job, 'installed'])
    .set(before(() => {}))
    .install();
  decorator([job, 'decorated']).set(before(() => {}));
  const calls = [() => job.installed(), () => decorate([job, 'decorated'])];
  const earlier = calls.map((call) => isCompiled(often(call)));
  assert.is(enableCompilation(), true);
  const later = calls.map((call) => isCompiled(often(call, 2 * BUSY)));
  assert.equal([...earlier, ...later], [false, false, true, true]);
});

const WAYS = {
  installed: (job, handle) => (handle.install(), (args) => job.run(...args)),
  'decorate()': (job) => (args) => decorate([job, 'run'], args),
};

for (const [way, attach] of Object.entries(WAYS)) {
  test(`a busy helper runs as generated code until the next change, and then waits longer (${way})`, () => {
    const job = { run: stackOfCall };
    const handle = decorator([job, 'run']).set(before(() => {}));
    const call = attach(job, handle);
    const isAfter = (times) => isCompiled(often(() => call([]), times));
    const first = [isAfter(1), isAfter(BUSY)];
    handle.set(mapResult((stack) => stack));
    assert.equal([...first, isAfter(BUSY), isAfter(BUSY)], [false, true, false, true]);
  });
}

const HELPERS = { before, after, mapResult, around };

/** All that the hooks and the caller see of one call, after this many others. */
async function observe({ hooks, method, args, way }, earlierCalls) {
  let seen = null;
  function body(...given) {
    seen?.push(['method', this === job, ...given]);
    if (seen && method.throws) throw new Error('method');
    return `ran ${given}`;
  }
  const job = {
    run: {
      sync: body,
      async async(...given) {
        return body.apply(this, given);
      },
      thenable(...given) {
        const result = body.apply(this, given);
        return { then: (resolve) => (seen?.push(['started']), resolve(result)) };
      },
    }[method.kind],
  };
  const handle = decorator([job, 'run']);

  for (const [index, { helper, isAsync, does }] of hooks.entries()) {
    function hook(...given) {
      const list = helper === 'around' ? given[0] : given.at(-2);
      const { instance, owner, ...context } = given.at(-1);
      seen?.push([index, JSON.stringify(given.slice(0, -1)), instance === job, owner === job, context]);
      if (seen && does === 'throw') throw new Error(`hook ${index}`);
      if (does === 'write') list.push(index);
      if (helper !== 'around' || does === 'answer') return `${index}(${given[0]})`;
      return given[1](seen && does === 'pass no array' ? index : list);
    }
    const timed = (...given) => (seen && isAsync ? (async () => hook(...given))() : hook(...given));
    handle.set(HELPERS[helper](timed));
  }

  const call = WAYS[way](job, handle);
  await Promise.all(Array.from({ length: earlierCalls }, () => call([0, 0])));
  seen = [];
  let result;
  try {
    result = call([...args]);
    seen.push(['gave a promise', result instanceof Promise]);
    seen.push(['returned', await result]);
  } catch ({ message }) {
    seen.push([result ? 'rejected' : 'threw', message]);
  }
  return seen;
}

test('compiled helpers see and give what they did before they were busy', async () => {
  const hook = fc.record({
    helper: fc.constantFrom(...Object.keys(HELPERS)),
    isAsync: fc.boolean(),
    does: fc.constantFrom('look', 'look', 'look', 'write', 'answer', 'throw', 'pass no array'),
  });
  const calls = fc.record({
    hooks: fc.array(hook, { maxLength: 5 }),
    method: fc.record({ kind: fc.constantFrom('sync', 'async', 'thenable'), throws: fc.boolean() }),
    args: fc.array(fc.nat(9), { maxLength: 5 }),
    way: fc.constantFrom(...Object.keys(WAYS)),
  });
  const property = fc.asyncProperty(calls, async (call) =>
    assert.equal(await observe(call, BUSY), await observe(call, 0)),
  );
  await fc.assert(property, { seed: 20_261_224, numRuns: 300, includeErrorInReport: true });
});

test('no text of the user’s goes into the generated source', () => {
  const sources = [];
  const { Function: Original } = globalThis;
  globalThis.Function = new Proxy(Original, {
    construct: (_, args) => (sources.push(args.join()), new Original(...args)),
  });
  try {
    const job = { secretKey: () => 1 };
    const secretHook = (args, next) => next(args);
    decorator([job, 'secretKey']).set(around(secretHook), { name: 'secretName' }).install();
    often(() => job.secretKey());
  } finally {
    globalThis.Function = Original;
  }
  assert.equal([/function around/.test(sources.join()), /secret/.test(sources.join())], [true, false]);
});

test('where generating code is forbidden, it gives false, and busy chains run as before', () => {
  const program = `
    const { decorate, decorator, mapResult } = require('decorator-registry');
    const isOn = require('decorator-registry/compile').enableCompilation();
    const sums = { installed: (n) => n, decorated: (n) => n };
    decorator([sums, 'installed']).set(mapResult((n) => n + 1)).install();
    decorator([sums, 'decorated']).set(mapResult((n) => n + 1));
    let total = 0;
    for (let i = 0; i < 3000; i++) total += sums.installed(1) + decorate([sums, 'decorated'], [1]);
    console.log(isOn, total);`;
  const flags = ['--disallow-code-generation-from-strings', '--eval', program];
  assert.is(outputOf(process.execPath, flags, { env: {} }).trim(), 'false 12000');
});

test('a hook on a built-in that the compiler uses does not make it recurse', () => {
  const program = `
    const { before, decorator } = require('decorator-registry');
    require('decorator-registry/compile').enableCompilation();
    decorator([Math, 'min']).set(before(() => {})).install();
    let total = 0;
    for (let i = 0; i < 3000; i++) total += Math.min(1, 2);
    console.log(total);`;
  assert.is(outputOf(process.execPath, ['--eval', program], { env: {} }).trim(), '3000');
});

test('no other entry point generates code', () => {
  const generates = (file) => /\b(Function|eval)\(/.test(readFileSync(`${ROOT}/dist/${file}`, 'utf8'));
  const files = readdirSync(`${ROOT}/dist`, { recursive: true }).filter((file) => file.endsWith('.js'));
  assert.equal(files.filter(generates).sort(), ['cjs/compile/index.js', 'esm/compile/compile.js']);
});
