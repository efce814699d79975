import { assert, outputOf, test } from '../../support/index.ts';
import { nodeOf } from '../support/programs.ts';

for (const major of [22, 24]) {
  test(`the cache keeps its rules on Redis with Keyv 6, on Node ${major}`, () => {
    const output = outputOf(nodeOf(major), ['spec/run.mjs', 'spec/integration/cache/on-keyv6.ts']);
    assert.match(output, /^\d+ passed, 0 failed$/m);
  });
}
