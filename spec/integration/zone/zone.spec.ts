// zone.js, which Angular loads, replaces the global `Promise` and patches the native `then`.

import { join } from 'node:path';
import { assert, outputOf, test } from '../../support/index.ts';
import { HERE } from '../support/programs.ts';

const EXPECTED = {
  before: 'denied',
  guard: 'Object.run: the call was denied by its check.',
  after: 'denied',
  onError: 'recovered',
  around: 'ran!',
  mapResult: 'ran!',
  during: false,
  extras: ['aborted', 'ran'],
  facade: 'denied',
  through: 'got denied',
  events: ['ran'],
  validate: ['Object.run: argument 0: is bad', 'Object.run: the result: is bad'],
  cache: ['denied', 2, 2, 2],
  trace: 'Error',
  scope: ['denied', 'ran'],
  mixedFlows: [],
  transaction: ['a', 'b'],
};

for (const order of ['first', 'last']) {
  test(`with zone.js loaded ${order}, every part waits for a native promise and for zone's own`, () => {
    const printed = outputOf(process.execPath, [join(HERE, 'zone/program.mjs'), order], { timeout: 120_000 });
    assert.equal(JSON.parse(printed), { native: EXPECTED, zone: EXPECTED });
  });
}
