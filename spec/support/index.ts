// What every spec of the library imports. Each test starts from an empty registry, container and emitter.

import { container, decorator, events } from 'decorator-registry';
import { afterEach } from './suite.mjs';

export { assert } from './assert.mjs';
export { afterAll, afterEach, beforeAll, test } from './suite.mjs';
export * from './tools.ts';

afterEach(() => {
  events.removeAllListeners();
  decorator().flush();
  container.reset();
});
