import { join } from 'node:path';
import { promisify } from 'node:util';
import Database from 'better-sqlite3';
import { adapters } from 'decorator-registry/transaction';
import sqlite3 from 'sqlite3';
import { assert, exec, scratch, test } from '../../support/index.ts';
import { conformance } from '../../transaction/conformance.ts';
import { ASYNC } from '../support/drivers/sqlite.ts';
import { nodeOf } from '../support/programs.ts';
import { locks } from './faults/sqlite.ts';
import { sqliteConformance } from './sync-sqlite.ts';

const aborting = 'INSERT OR ROLLBACK INTO items VALUES (1)';
const traits = { database: 'sqlite', single: true, hasOptions: true };

function Sqlite3(file) {
  const db = new sqlite3.Database(file);
  return { exec: promisify(db.exec).bind(db), close: promisify(db.close).bind(db) };
}

sqliteConformance('better-sqlite3', Database);

test('node:sqlite passes the same suite on Node 24', () => {
  const { status, output } = exec(nodeOf(24), [
    'spec/run.mjs',
    'spec/integration/transaction/node-sqlite.ts',
  ]);
  assert.is(status, 0, output);
});

test('the asynchronous sqlite3 package is refused', () => {
  const db = new sqlite3.Database(':memory:');
  assert.throws(() => adapters.sqlite(db), {
    code: 'INVALID_ARGUMENT',
    message: /this driver is asynchronous/,
  });
  db.close();
});

for (const [name, connect] of Object.entries(ASYNC)) {
  const open = async () => ({ ...(await connect(join(scratch(), 'spec.db'))), aborting });
  conformance(name, open, { ...traits, bare: ['Prisma', 'TypeORM'].includes(name) });
  locks(name, connect, ['knex on sqlite3', 'Sequelize'].includes(name) ? Sqlite3 : Database);
}

// On a file, Sequelize has a connection for each transaction.
const openInMemory = async () => ({ ...ASYNC.Sequelize(':memory:'), aborting });
conformance('Sequelize in memory', openInMemory, { ...traits, bare: true });
