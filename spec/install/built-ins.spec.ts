import { join } from 'node:path';
import { assert, outputOf, ROOT, test } from '../support/index.ts';

const node = (source) => outputOf(process.execPath, ['--input-type=module', '-e', source]);

test('every method of the built-ins that the library itself uses can be decorated, and comes off again', () => {
  const { tried, faults } = JSON.parse(
    outputOf(process.execPath, [join(ROOT, 'spec/install/built-ins.mjs')]),
  );
  assert.equal(faults, []);
  assert.ok(tried > 200, `${tried} methods`);
});

test('a decorated built-in sees the program’s calls, also those from inside its callback', () => {
  const source = `
    import { before, decorator } from 'decorator-registry';
    const [outer, inner] = [[1, 2], [3]];
    let calls = 0;
    decorator([Array, 'filter']).set(before((args, { instance }) => {
      if ([outer, inner].filter((each) => each === instance).length) calls++;
    })).install();
    console.log(outer.filter((n) => inner.filter(Boolean).length < n).length + ' ' + calls);`;
  assert.is(node(source), '1 3\n');
});

test('it works where the global object, or all of the built-ins too, are frozen', () => {
  for (const frozen of [
    'globalThis',
    'globalThis, Reflect, Object, Error, Object.prototype, Function.prototype',
  ]) {
    const source = `
      [${frozen}].forEach(Object.freeze);
      const { decorator, events, explain, mapResult } = await import('decorator-registry');
      const clock = { now: () => 8 };
      events.on('return', ({ result }) => console.log(String(result)));
      decorator([clock, 'now']).set(mapResult((hour) => hour + 1)).install();
      clock.now();
      console.log(String(explain([clock, 'now']).steps.length));`;
    assert.is(node(source), '9\n1\n');
  }
});
