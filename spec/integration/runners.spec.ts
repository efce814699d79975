import { assert, outputOf, test } from '../support/index.ts';
import { installed, project } from './support/programs.ts';

// A user's test file. `spies` is `jest` or `vi`.
const TESTS = `
class Person { greet(name) { return name; } async load(query) { return { query, at: Math.random() }; } }
const original = Person.prototype.greet;
const shout = mapResult((text) => text.toUpperCase());

afterEach(() => {
  spies.restoreAllMocks();
  decorator().flush();
  container.reset();
});

test('a spy is what decorate() wraps', () => {
  decorator([Person, 'greet']).set(shout);
  const spy = spies.spyOn(Person.prototype, 'greet').mockReturnValue('spied');
  expect(decorate([Person, 'greet'], ['ada'])).toBe('SPIED');
  expect(spy).toHaveBeenCalledWith('ada');
});

test('a spy on an installed method sees the decorated call', () => {
  decorator([Person, 'greet']).set(shout).install();
  const spy = spies.spyOn(Person.prototype, 'greet');
  expect([new Person().greet('ada'), decorate([Person, 'greet'], ['bob'])]).toEqual(['ADA', 'BOB']);
  expect(spy).toHaveReturnedWith('ADA');
});

test('an install over a spy decorates it', () => {
  const spy = spies.spyOn(Person.prototype, 'greet').mockReturnValue('spied');
  decorator([Person, 'greet']).set(shout).install();
  expect(new Person().greet('ada')).toBe('SPIED');
  expect(spy).toHaveBeenCalledTimes(1);
});

test('a decorated instance still equals a plain one', () => {
  decorator([Person, 'greet']).set((next) => next).install();
  const person = new Person();
  person.greet('ada');
  expect(person).toStrictEqual(new Person());
  expect(() => decorator([Person, 'nope'])).toThrow(DecoratorError);
});

test('the cache works on values from outside the sandbox', async () => {
  decorator([Person, 'load']).set(cache({ store: new Map(), name: 'people' }));
  const load = () => decorate([Person, 'load'], [structuredClone({ since: [new Date(1)] })]);
  expect(await load()).toEqual(await load());
});

test('flush left nothing behind', () => {
  expect(Person.prototype.greet).toBe(original);
  expect(decorator().list()).toEqual([]);
});
`;
const NAMES = '{ container, decorate, decorator, DecoratorError, mapResult }';

const RUNNERS = {
  'Jest, in a CommonJS project': {
    args: [installed('jest/bin/jest.js'), '--json', '--no-watchman'],
    manifest: { jest: { transform: {} } },
    head: `const ${NAMES} = require('decorator-registry');
      const { cache } = require('decorator-registry/cache');
      const spies = jest;`,
  },
  Vitest: {
    args: [installed('vitest/vitest.mjs'), 'run', '--reporter=json'],
    manifest: { type: 'module' },
    head: `import ${NAMES} from 'decorator-registry';
      import { cache } from 'decorator-registry/cache';
      import { afterEach, expect, test, vi as spies } from 'vitest';`,
  },
};

for (const [runner, { args, manifest, head }] of Object.entries(RUNNERS)) {
  test(`spies and flush work under ${runner}`, () => {
    const cwd = project({ 'package.json': manifest, 'person.test.js': head + TESTS });
    const { numPassedTests, numTotalTests } = JSON.parse(outputOf(process.execPath, args, { cwd }));
    assert.equal([numPassedTests, numTotalTests], [6, 6]);
  });
}
