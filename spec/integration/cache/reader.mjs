// Usage: fork('reader.mjs', [url]). On 'read', it calls a cached method whose run ends on 'finish'.

import { EventEmitter, once } from 'node:events';
import { createKeyv } from '@keyv/redis';
import { wrap } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';

const store = createKeyv(process.argv[2]);
const commands = new EventEmitter();

class Users {
  async find() {
    const name = await store.get('name');
    process.send(`running with ${name}`);
    await once(commands, 'finish');
    return name;
  }
}
const users = wrap(
  new Users(),
  cache({ store, name: 'users', timeout: 10_000, tags: ([id]) => [`user:${id}`] }),
);

commands.on('read', async () => process.send(`got ${await users.find(7)}`));
process.on('message', (command) => commands.emit(command));
process.on('disconnect', () => process.exit());
process.send('ready');
