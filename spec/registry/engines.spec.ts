import { assert, exec, test } from '../support/index.ts';

const outputOf = (source) => exec(process.execPath, ['--input-type=module', '-e', source]).output.trim();

test('the main entry loads and works on an engine without WeakRef or FinalizationRegistry', () => {
  for (const missing of [['WeakRef'], ['FinalizationRegistry'], ['WeakRef', 'FinalizationRegistry']]) {
    const output = outputOf(`
      for (const name of ${JSON.stringify(missing)}) delete globalThis[name];
      const { decorator, mapResult, through } = await import('decorator-registry');
      const clock = { now: () => 1 };
      decorator([clock, 'now']).set(mapResult((n) => n + 1)).install();
      const seen = [through(clock, (args, next) => next(args)).now(), decorator().list().length];
      decorator().flush();
      console.log([...seen, clock.now()].join());`);
    assert.is(output, '2,1,1');
  }
});

test('the warning of an older release knows the key of each', () => {
  for (const version of ['v1', 'v2']) {
    const output = outputOf(`
      globalThis[Symbol.for('decorator-registry/${version}')] = new Map();
      const { decorator } = await import('decorator-registry');
      decorator([{ run() {} }, 'run']);`);
    assert.match(output, /an older release is loaded/);
  }
});
