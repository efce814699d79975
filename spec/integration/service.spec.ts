// The example service, compiled against the packed library.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, assert, exec, outputOf, ROOT, test, TSC } from '../support/index.ts';
import { project } from './support/programs.ts';
import { freePort, HOST, startPostgres, startRedis } from './support/servers.ts';

const cwd = project();
cpSync(join(ROOT, 'docs/examples/service'), cwd, { recursive: true });
outputOf(process.execPath, [TSC, '--outDir', 'out'], { cwd });

const redisPort = await freePort();
const [postgres, redis] = await Promise.all([startPostgres(), startRedis(redisPort)]);
const { port, user, database } = postgres.connection;
const SERVERS = {
  DATABASE_URL: `postgres://${user}@${HOST}:${port}/${database}`,
  REDIS_URL: `redis://${HOST}:${redisPort}`,
};

const children = [];
afterAll(async () => {
  await Promise.all(children.map((child) => child.kill() && once(child, 'close')));
  await Promise.all([postgres.stop(), redis.stop()]);
});

/** Starts the service. Gives a function that makes a request to it, and has what it has logged as errors. */
async function serve() {
  const child = spawn(process.execPath, ['out/main.js'], { cwd, env: { ...SERVERS, PORT: '0' } });
  children.push(child);
  const errors = [];
  child.stderr.on('data', (data) => errors.push(String(data)));
  const [first] = await Promise.race([once(child.stdout, 'data'), once(child, 'close')]);
  child.stdout.resume();
  const [url] = /http:\S+/.exec(first) ?? assert.equal(errors, 'a service that listens');

  async function request(token, route, body) {
    const [method, path] = route.split(' ');
    const headers = { authorization: `Bearer ${token}` };
    const response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
    return response.ok ? response.json() : { status: response.status, text: await response.text() };
  }
  return Object.assign(request, { errors });
}

for (const [where, env] of Object.entries({ 'with no server': {}, 'on PostgreSQL and Redis': SERVERS })) {
  test(`it takes its tour and ends, ${where}`, () => {
    const printed = outputOf(process.execPath, ['--enable-source-maps', 'out/main.js'], { cwd, env });
    const found = (pattern) => printed.match(pattern).join(' ');
    assert.is(found(/(?<=^ {2})\d{3}/gm), '200 403 400 200 200 200 404 200 409 200 200 200 200 200');
    assert.is(found(/(?<="cents":)\d+/g), '1000 1000 900 1000 500 1000');
    assert.is(found(/(?<="stock":)\d+/g), '3 3 3 3 1 1');
    assert.match(printed, /"total":1800,"left":1}\n {2}spans: Orders\.place > Catalog\.find/);
    assert.match(printed, /guard\(isAdmin\) +@use, locked +shop\.ts:\d+/);
    assert.match(printed, /"hits":[1-9].*"errors":0/);
  });
}

test('its tour prints no warning', () => {
  const { status, stdout, output } = exec(process.execPath, ['out/main.js'], { cwd, env: SERVERS });
  assert.equal([status, output.slice(stdout.length)], [0, '']);
});

test('under load on two processes, no tenant sees another’s data and no read is stale after a write', async () => {
  const services = [await serve(), await serve()];
  const [TENANTS, BUYERS, ORDERS, READERS] = [4, 3, 20, 4];
  const faults = [];
  let reads = 0;

  // Every tenant has the same product, at a price of its own. Its stock only falls, so an old one is higher.
  async function loadOn(tenant, cents) {
    const stock = BUYERS * ORDERS;
    await services[0](`${tenant}:admin`, 'PUT /products/tea', { cents, stock });
    const sold = [];
    let isBuying = true;

    async function read(turn) {
      const role = turn % 3 ? 'guest' : 'member';
      const atMost = Math.min(stock, ...sold);
      const product = await services[turn % 2](`${tenant}:${role}`, 'GET /products/tea');
      const price = role === 'member' ? cents * 0.9 : cents;
      const isRight = product.tenant === tenant && product.cents === price && product.stock <= atMost;
      if (!isRight) faults.push({ tenant, role, atMost, product });
      reads++;
    }

    async function buy(buyer) {
      for (let turn = buyer; turn < buyer + ORDERS; turn++) {
        const order = await services[turn % 2](`${tenant}:guest`, 'POST /orders', {
          sku: 'tea',
          quantity: 1,
        });
        if (order.total === cents) sold.push(order.left);
        else faults.push({ tenant, order });
        await read(turn + 1);
      }
    }

    async function keepReading(turn) {
      // oxlint-disable-next-line no-unmodified-loop-condition
      while (isBuying) await read(turn++);
    }

    const readers = Array.from({ length: READERS }, (_, reader) => keepReading(reader));
    await Promise.all(Array.from({ length: BUYERS }, (_, buyer) => buy(buyer)));
    isBuying = false;
    await Promise.all(readers);
    return sold.sort((a, b) => a - b);
  }

  const sales = await Promise.all(
    Array.from({ length: TENANTS }, (_, i) => loadOn(`tenant${i}`, 1000 * (i + 1))),
  );
  assert.equal([faults, ...services.map(({ errors }) => errors)], [[], [], []]);
  for (const sold of sales) assert.equal(sold, [...Array(BUYERS * ORDERS).keys()]);
  assert.ok(reads > 2 * TENANTS * BUYERS * ORDERS, `${reads} reads`);
});
