import { fork } from 'node:child_process';
import { on } from 'node:events';
import { createKeyv } from '@keyv/redis';
import { wrap } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { afterAll, afterEach, assert, test } from '../../support/index.ts';
import { freePort, HOST, startRedis } from '../support/servers.ts';

const port = await freePort();
const server = await startRedis(port);
const url = `redis://${HOST}:${port}`;
const store = createKeyv(url);

const child = fork(new URL('reader.mjs', import.meta.url), [url]);
const messages = on(child, 'message', { close: ['exit'] });
const next = async () => (await messages.next()).value?.[0];
const tell = (command) => (child.send(command), next());
await next();

class Users {
  async find() {
    return store.get('name');
  }
}
const cached = cache({ store, name: 'users', timeout: 10_000, tags: ([id]) => [`user:${id}`] });
const users = wrap(new Users(), cached);

afterEach(() => store.clear());
afterAll(async () => {
  child.disconnect();
  await store.disconnect();
  await server.stop();
});

for (const [name, remove] of Object.entries({
  invalidate: () => cached.invalidate('user:7'),
  clear: () => cached.clear(),
})) {
  async function overtakeSlowRun() {
    await store.set('name', 'old');
    assert.is(await tell('read'), 'running with old');
    await store.set('name', 'new');
    await remove();
  }

  test(`${name} in one process beats a slow run in another`, async () => {
    await overtakeSlowRun();
    assert.is(await tell('finish'), 'got old');
    assert.equal([await users.find(7), await tell('read')], ['new', 'got new']);
  });

  test(`after ${name} in one process, a call in the other does not join its slow run`, async () => {
    await overtakeSlowRun();
    assert.is(await tell('read'), 'running with new');
    assert.equal([await tell('finish'), await next()].sort(), ['got new', 'got old']);
    await store.set('name', 'not read');
    assert.is(await users.find(7), 'new');
  });
}
