// uvu, without its ways of passing by accident. There is no `only`, no `skip` and no `run()` to forget.

import { inspect } from 'node:util';
import { assertions } from './assert.mjs';

globalThis.UVU_DEFER = true;
globalThis.UVU_QUEUE = [[null]];
const { exec, suite } = await import('uvu');

const tests = suite();
const cleanUps = [];

export const report = { declared: 0, passed: 0 };

/** uvu's own reporter breaks, and then reports success, on anything but a plain Error. */
const asError = (thrown) => Object.assign(new Error(inspect(thrown, { depth: 5 })), { stack: '' });

export function test(title, body) {
  report.declared++;
  tests(title, async () => {
    const before = assertions.count;
    try {
      try {
        await body();
      } finally {
        for (const cleanUp of cleanUps) await cleanUp();
      }
    } catch (thrown) {
      throw asError(thrown);
    }
    if (assertions.count === before) throw new Error('This test asserts nothing.');
    report.passed++;
  });
}

/** uvu swallows what a hook throws. */
const loudly = (hook) => async () => {
  try {
    await hook();
  } catch (thrown) {
    console.error(thrown);
    process.on('exit', () => (process.exitCode = 1));
    throw asError(thrown);
  }
};

export const beforeAll = (hook) => tests.before(loudly(hook));
export const afterAll = (hook) => tests.after(loudly(hook));
export const afterEach = (hook) => void cleanUps.push(hook);

export async function run() {
  tests.run();
  await exec();
}
