import { adapters } from 'decorator-registry/transaction';
import { Client, Pool } from 'pg';
import { afterAll, assert, test } from '../support/index.ts';
import { conformance } from '../transaction/conformance.ts';
import { DRIVERS } from './support/drivers.ts';
import { startPostgres } from './support/servers.ts';

const { connection, stop } = await startPostgres();

for (const [name, connect] of Object.entries(DRIVERS)) {
  conformance(name, async (index) => {
    const database = `${name}_${index}`;
    const admin = new Pool(connection);
    await admin.query(`CREATE DATABASE ${database}`).finally(() => admin.end());
    return {
      ...connect({ ...connection, database }),
      aborting: 'SELECT 1 / 0',
      breaking: 'SELECT pg_terminate_backend(pg_backend_pid())',
    };
  });
}

test('a single pg Client is refused', () => {
  assert.throws(() => adapters.pg(new Client(connection)), {
    code: 'INVALID_ARGUMENT',
    message: /Pass a Pool/,
  });
});

afterAll(stop);
