import { join } from 'node:path';
import Database from 'better-sqlite3';
import { assert, exec, scratch, test } from '../../support/index.ts';
import { conformance } from '../../transaction/conformance.ts';
import { ASYNC } from '../support/drivers/sqlite.ts';
import { nodeOf } from '../support/programs.ts';
import { sqliteConformance } from './sync-sqlite.ts';

const aborting = 'INSERT OR ROLLBACK INTO items VALUES (1)';
const traits = { database: 'sqlite', single: true, hasOptions: true };

sqliteConformance('better-sqlite3', Database);

test('node:sqlite passes the same suite on Node 24', () => {
  const { status, output } = exec(nodeOf(24), [
    'spec/run.mjs',
    'spec/integration/transaction/node-sqlite.ts',
  ]);
  assert.is(status, 0, output);
});

for (const [name, connect] of Object.entries(ASYNC)) {
  const open = async () => ({ ...(await connect(join(scratch(), 'spec.db'))), aborting });
  conformance(name, open, { ...traits, bare: ['Prisma', 'TypeORM'].includes(name) });
}

// On a file, Sequelize has a connection for each transaction.
const openInMemory = async () => ({ ...ASYNC.Sequelize(':memory:'), aborting });
conformance('Sequelize in memory', openInMemory, { ...traits, bare: true });
