// A bundler puts a module's functions behind getters. Any other getter is a target itself, whatever it gives.

import { decorate, decorator, mapResult, methodsOf } from 'decorator-registry';
import { assert, test } from '../support/index.ts';

let reads = 0;
const handler = () => 'called';
const withGetter = (more = {}) => ({
  ...more,
  get handler() {
    reads++;
    return handler;
  },
});

const OWNERS = {
  'a frozen object': Object.freeze(withGetter()),
  'a sealed object': Object.seal(withGetter()),
  "an heir of a module's exports": Object.create(withGetter({ __esModule: true })),
};

for (const [kind, owner] of Object.entries(OWNERS)) {
  test(`the getter of ${kind} is the target, and naming it does not run it`, () => {
    reads = 0;
    decorator([owner, 'handler']).set(mapResult((fn) => [fn]));
    assert.equal(
      methodsOf([owner, { other() {} }]).map(([, key]) => key),
      ['other'],
    );
    assert.is(reads, 0);
    assert.equal(decorate([owner, 'handler']), [handler]);
  });
}

test('the getter of a frozen namespace without a prototype, as Rollup makes it, stands for its function', () => {
  const namespace = Object.freeze(Object.setPrototypeOf(withGetter(), null));
  assert.is(decorate([namespace, 'handler']), 'called');
});
