import { assert, outputOf, test } from '../../support/index.ts';
import { nodeOf, project } from '../support/programs.ts';

// Calls every function with each list of arguments, and prints what came of it.
const MAIN = `
import { inspect } from 'node:util';
import { before, decorator, methodsOf } from 'decorator-registry';
import { enableModules } from 'decorator-registry/modules';

Error.stackTraceLimit = 0; // Some results are errors.
const isDecorated = process.argv[2] === 'decorated';
if (isDecorated) enableModules({ include: [new URL('.', import.meta.resolve('lodash-es'))] });
const _ = await import('lodash-es');
const targets = methodsOf(_, { only: Object.keys(_).filter((key) => typeof _[key] === 'function') });
const called = new Set();
if (isDecorated) decorator(targets).set(before((args, { name }) => called.add(name))).install();

const ARGUMENTS = () => [
  [],
  [[3, 1, 2, 1], 2],
  [[{ a: 2 }, { a: 1 }], 'a'],
  [{ a: { b: 1 }, c: 2 }, 'a.b', 3],
  ['Foo bar', 'o'],
  [[1, 2, 3], (n) => n > 1],
  [(a, b) => [a, b], 2],
  [6, 4],
];
// What depends on chance or the clock, starts a timer, or changes lodash itself.
const UNSTEADY = /^(random|sample|sampleSize|shuffle|now|defer|delay|debounce|throttle|mixin)$/;
const outcomeOf = (fn, args) => {
  try {
    const result = fn(...args);
    return inspect(typeof result === 'function' ? result(1, 2) : result, { depth: 3 });
  } catch (error) {
    return error.name;
  }
};
const results = targets
  .filter(([, key]) => !UNSTEADY.test(key))
  .map(([, key]) => [key, ...ARGUMENTS().map((args) => outcomeOf(_[key], args))]);
results.push(_.default([1, 2, 3]).map((n) => n * 2).filter((n) => n > 2).value(), _.curry((a, b) => a - b)(_.curry.placeholder, 1)(3));
console.log(JSON.stringify({ results, targets: targets.length, called: called.size }));`;

const cwd = project({ 'package.json': { type: 'module' }, 'main.js': MAIN });

for (const [name, node] of Object.entries({ 'this Node': process.execPath, 'Node 24': nodeOf(24) })) {
  test(`lodash-es gives the same results with every exported function decorated, on ${name}`, () => {
    const [plain, decorated] = ['plain', 'decorated'].map((mode) =>
      JSON.parse(outputOf(node, ['main.js', mode], { cwd })),
    );
    assert.equal(decorated.results, plain.results);
    assert.ok(
      decorated.targets > 300 && decorated.called > 290,
      `${decorated.called} of ${decorated.targets}`,
    );
  });
}
