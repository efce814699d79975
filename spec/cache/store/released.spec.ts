// The builds of the two releases wrote the fixtures in `released/`, by the calls of `accounts.ts`.

import { readFileSync } from 'node:fs';
import { wrap } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { parse } from 'devalue';
import { assert, test } from '../../support/index.ts';
import '../tools.ts';
import { Account, account, accountsOn, argumentLists, PLAIN, Role } from './accounts.ts';

const fixture = (name) => JSON.parse(readFileSync(new URL(`../${name}.json`, import.meta.url), 'utf8'));

function setUp(entries, options = { classes: [Account, Role] }) {
  Date.now = () => 1_800_000_000_000;
  const store = new Map(Object.entries(entries));
  return { ...accountsOn({ wrap, cache }, { store, ...options }), store };
}

for (const release of ['e4ae470', 'dd28dbf']) {
  test(`what ${release} stored is a hit, also with \`classes\``, async () => {
    for (const options of [undefined, {}]) {
      const { accounts, errors } = setUp(fixture(`released/${release}`), options);
      for (const args of argumentLists()) assert.equal(await accounts.plain(...args), PLAIN);
      assert.equal([accounts.runs, errors], [0, []]);
    }
  });
}

test('plain data is written just as dd28dbf wrote it', async () => {
  const { accounts, store } = setUp({});
  for (const args of argumentLists()) await accounts.plain(...args);
  assert.equal(Object.fromEntries(store), fixture('released/dd28dbf'));
});

test('format 1.2 is what is written for a result with classes, and is read', async () => {
  const [writer, reader] = [setUp({}), setUp(fixture('format-1.2'))];
  await writer.accounts.entity(7);
  assert.equal(Object.fromEntries(writer.store), fixture('format-1.2'));
  assert.equal([await reader.accounts.entity(7), reader.accounts.runs], [account(), 0]);
});

test('the parser of both releases refuses a result with classes, which they take for a miss', () => {
  const [{ version, results }] = Object.values(fixture('format-1.2')).map((text) => JSON.parse(text));
  assert.equal([version, Object.keys(results)], [1, ['method Accounts.entity on Accounts at accounts:[7]']]);
  assert.throws(() => parse(Object.values(results)[0].value), /Unknown type class Account/);
});

test('a result with a class that the reader does not list is a miss', async () => {
  const { accounts } = setUp(fixture('format-1.2'), { classes: [Account] });
  assert.equal([await accounts.entity(7), accounts.runs], [account(), 1]);
});
