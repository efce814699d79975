// On Cloudflare's runtime, where the end of a request cancels the work that it began.

import { until } from '../../cache/tools.ts';
import { assert, test } from '../../support/index.ts';
import { withWorker } from '../runtimes/workerd.ts';

const WORKER = `
import { wrap } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const rows = new Map();
const store = {
  get: (key) => sleep(5).then(() => rows.get(key)),
  set: (key, value) => sleep(5).then(() => rows.set(key, value)),
  delete: (key) => sleep(5).then(() => rows.delete(key)),
};

let isHeld = true;
function counting(options) {
  let runs = 0;
  return wrap(async function count() {
    const run = ++runs;
    do await sleep(20);
    while (isHeld);
    return run;
  }, cache(options));
}
const stale = { ttl: (run) => (run === 1 ? 1 : 600_000), stale: 600_000 };
const inStore = (name) => ({ store, name, timeout: 10_000 });
const functions = {
  memory: counting({}),
  store: counting(inStore('plain')),
  'stale-memory': counting(stale),
  'stale-store': counting({ ...stale, ...inStore('stale') }),
};

export default {
  async fetch({ url }) {
    const [, action, name] = new URL(url).pathname.split('/');
    const result = functions[name]();
    isHeld = action === 'leave';
    return Response.json(isHeld ? 'left' : await result);
  },
};`;

const NO_NODE = ['no_nodejs_compat', 'no_nodejs_compat_v2'];

test('a run goes on after its request has ended, and later calls get its result', () =>
  withWorker(WORKER, async (get) => {
    for (const place of ['memory', 'store']) {
      await get(`/leave/${place}`);
      assert.equal([await get(`/wait/${place}`), await get(`/wait/${place}`)], [1, 1]);
    }
  }));

test('a stale result is refreshed after its request has ended', () =>
  withWorker(WORKER, async (get) => {
    for (const place of ['stale-memory', 'stale-store']) {
      assert.equal([await get(`/wait/${place}`), await get(`/wait/${place}`)], [1, 1]);
      await until(async () => (await get(`/wait/${place}`)) !== 1);
      assert.is(await get(`/wait/${place}`), 2);
    }
  }));

test('without Node.js compatibility, no call waits for a cancelled run, and none is served stale', () =>
  withWorker(
    WORKER,
    async (get) => {
      await get('/leave/memory');
      assert.equal([await get('/wait/memory'), await get('/wait/memory')], [2, 2]);
      assert.is(await get('/wait/stale-memory'), 1);
      await until(async () => (await get('/wait/stale-memory')) !== 1);
      assert.is(await get('/wait/stale-memory'), 2);
    },
    NO_NODE,
  ));
