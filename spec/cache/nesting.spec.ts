// As in a browser, the cache finds no AsyncLocalStorage in this file.

import { mock } from 'node:test';
import { cache } from 'decorator-registry/cache';
import { afterEach, assert, test } from '../support/index.ts';
import { setUpWith } from './tools.ts';

process.getBuiltinModule = undefined;
afterEach(() => mock.restoreAll());

test('without AsyncLocalStorage, a method may call itself before its first await', async () => {
  const { service } = setUpWith(cache, {}, async (_, run) => (run < 3 ? service.run() : run));
  assert.equal([await service.run(), await service.run()], [3, 3]);
});

test('without AsyncLocalStorage, a call that may be waiting for itself is reported after 10 seconds', async () => {
  const timers = mock.method(globalThis, 'setTimeout', () => 1);
  const { service, errors } = setUpWith(cache, {}, () => Promise.resolve().then(() => service.run()));
  service.run();
  await new Promise(setImmediate);
  const [[warn, ms]] = timers.mock.calls.map((call) => call.arguments);
  warn();
  assert.equal([ms, errors.length], [10_000, 1]);
  assert.match(errors[0].message, /^Service\.run: .*If the method calls itself/);
});
