import { Keyv } from 'keyv';
import { assert, test } from '../../support/index.ts';
import { keyRules } from '../rules/keys.ts';
import { inStore } from '../tools.ts';

const fold = (key) => key.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** A store that keeps each value under `keyOf(key)`. */
function storeWith(keyOf, takes = () => true) {
  const rows = new Map();
  return {
    get: (key) => rows.get(keyOf(key)),
    set: (key, value) => takes(key) && rows.set(keyOf(key), value),
    delete: (key) => rows.delete(keyOf(key)),
    clear: () => rows.clear(),
  };
}

function tooLong() {
  throw new Error('The key is too long.');
}

const refusing = () => storeWith((key) => (key.length > 200 ? tooLong() : fold(key)));

const STORES = {
  'cuts keys short': () => storeWith((key) => fold(key).slice(0, 200)),
  'throws for a long key': refusing,
  'throws for a long key, behind Keyv': () => new Keyv({ store: refusing() }),
  'ignores the write of a long key': () => storeWith(fold, (key) => key.length <= 200 || undefined),
};

for (const [what, make] of Object.entries(STORES))
  keyRules(`a store that folds case and ${what}`, (options, body) =>
    inStore({ store: make(), ...options }, body),
  );

test('a second class of one name goes uncached, and to onError', async () => {
  const { Service, errors } = inStore();
  const [first, second] = [1, 2].map(() => new (class Twin extends Service {})());
  assert.equal([await first.run(), await second.run(), await first.run(), await second.run()], [1, 2, 1, 3]);
  assert.is(errors.length, 2);
  assert.match(errors[0].message, /already serves another 'method Service.run on Twin'. Rename one/);
});

test('a key of over 256 MB goes to onError, and the call goes on uncached', async () => {
  const { service, errors } = inStore();
  assert.is(await service.run(new Uint8Array(257e6)), 1);
  assert.equal(
    errors.map(({ code }) => code),
    ['INVALID_ARGUMENT'],
  );
});
