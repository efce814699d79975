import Database from 'better-sqlite3';
import { assert, exec, test } from '../support/index.ts';
import { nodeOf } from './support/programs.ts';
import { sqliteConformance } from './support/sqlite.ts';

sqliteConformance('better-sqlite3', Database);

test('node:sqlite passes the same suite on Node 24', () => {
  const { status, output } = exec(nodeOf(24), ['spec/run.mjs', 'spec/integration/support/node-sqlite.ts']);
  assert.is(status, 0, output);
});
