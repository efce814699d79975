import { join } from 'node:path';
import { deserialize } from 'node:v8';
import { afterEach, assert, outputOf, sleep, test } from '../support/index.ts';
import { connect, RICH } from './support/prices.ts';
import { HERE } from './support/programs.ts';
import { freePort, startRedis } from './support/servers.ts';

const cleanUps = [];
afterEach(async () => {
  while (cleanUps.length) await cleanUps.pop()();
});

async function setUp({ up = true, ...options } = {}) {
  const port = await freePort();
  const service = connect(port, { timeout: 5000, ...options });
  async function start() {
    const server = await startRedis(port);
    cleanUps.unshift(server.stop);
    return server;
  }
  cleanUps.push(service.close);
  const script = join(HERE, 'support/second-process.mjs');
  const second = (...args) =>
    deserialize(Buffer.from(outputOf(process.execPath, [script, port, ...args]).trim(), 'hex'));
  return { ...service, second, start, server: up ? await start() : undefined };
}

/** Without an answer from Redis, only the cache's own timeout lets these calls end. */
async function assertBypassed({ prices, cached, errors }) {
  const [runs, reported] = [prices.runs, errors.length];
  const quotes = [await prices.quote('a'), await prices.quote('a')];
  assert.equal(
    quotes,
    [1, 2].map((n) => ({ symbol: 'a', pid: process.pid, run: runs + n, ...RICH })),
  );
  assert.is(errors.length, reported + 2);
  await assert.rejects(cached.delete(prices, 'a'), { name: /Error/ });
  await assert.rejects(cached.clear(), { name: /Error/ });
}

async function assertCaching({ prices }) {
  for (let tries = 0; (await prices.quote('b')).run !== (await prices.quote('b')).run; tries++) {
    assert.ok(tries < 100, 'Caching did not resume.');
    await sleep(100);
  }
  assert.is((await prices.quote('b')).symbol, 'b');
}

test("a second process gets the first one's result intact, and each sees the other's delete and clear", async () => {
  const { prices, cached, second, errors } = await setUp();
  const first = await prices.quote('a');
  assert.equal(second('quote', 'a'), { symbol: 'a', pid: process.pid, run: 1, ...RICH });

  await cached.delete(prices, 'a');
  const theirs = second('quote', 'a');
  assert.isNot(theirs.pid, first.pid);
  assert.equal(await prices.quote('a'), theirs);

  for (const [index, action] of ['delete', 'clear'].entries()) {
    second(action, 'a');
    assert.is((await prices.quote('a')).run, index + 2);
  }
  assert.equal(errors, []);
});

test('a fractional ttl is stored, and Redis itself expires the entry', async () => {
  const { prices, store } = await setUp({ ttl: 60_000.5 });
  assert.equal([(await prices.quote('a')).run, (await prices.quote('a')).run], [1, 1]);
  const [key] = await store.store.client.keys('*');
  const left = await store.store.client.pTTL(key);
  assert.ok(left > 0 && left <= 60_001, `${left} ms left`);
});

test('a corrupt entry, or one of an unknown version, is a miss', async () => {
  const { prices, store } = await setUp();
  await prices.quote('a');
  const { client } = store.store;
  const [key] = await client.keys('*');
  const good = await client.get(key);
  for (const damaged of [good.replace('version\\":1', 'version\\":2'), '{"value":"{"}', good.slice(0, 30)]) {
    await client.set(key, damaged);
    const run = prices.runs + 1;
    assert.equal([(await prices.quote('a')).run, (await prices.quote('a')).run], [run, run]);
  }
});

test('with Redis down at the start, calls go on, and caching begins when it is up', async () => {
  const service = await setUp({ up: false, timeout: 250 });
  await assertBypassed(service);
  await service.start();
  await assertCaching(service);
});

test('with Redis killed, calls go on, and caching resumes when it is back', async () => {
  const service = await setUp({ timeout: 250 });
  await assertCaching(service);
  await service.server.stop();
  await assertBypassed(service);
  await service.start();
  await assertCaching(service);
});

test('with Redis frozen, calls go on, and caching resumes when it thaws', async () => {
  const service = await setUp({ timeout: 250 });
  await assertCaching(service);
  service.server.signal('SIGSTOP');
  await assertBypassed(service);
  assert.match(service.errors.at(-1).message, /silent for 250 ms/);
  service.server.signal('SIGCONT');
  await assertCaching(service);
});
