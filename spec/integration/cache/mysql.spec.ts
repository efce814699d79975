import { KeyvMysql } from '@keyv/mysql';
import { Keyv } from 'keyv';
import { keyRules } from '../../cache/rules/keys.ts';
import { inStore } from '../../cache/tools.ts';
import { afterAll, assert, test } from '../../support/index.ts';
import { startMariaDb } from '../support/servers.ts';

const { url, stop } = await startMariaDb();
const adapters = [255, 200].map((keySize) => new KeyvMysql({ uri: url, keySize, table: `keyv${keySize}` }));
let count = 0;

for (const adapter of adapters) {
  const store = new Keyv({ store: adapter });
  const place = `MariaDB, keys of ${adapter.opts.keySize}`;

  test(`the store itself folds case and accents, and refuses a long key (${place})`, async () => {
    await store.set('bob', 1);
    assert.equal([await store.get('BÖB'), await store.set('x'.repeat(300), 1)], [1, false]);
  });

  keyRules(place, (options, body) =>
    inStore({ store, name: `cache${++count}`, timeout: 10_000, ...options }, body),
  );
}

afterAll(async () => {
  await adapters[0].disconnect();
  await stop();
});
