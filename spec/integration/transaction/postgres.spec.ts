import { adapters } from 'decorator-registry/transaction';
import { Client } from 'pg';
import { afterAll, assert, test } from '../../support/index.ts';
import * as drivers from '../support/drivers/postgres.ts';
import { postgresServer } from './databases.ts';
import { conformanceOn } from './on-server.ts';

const server = await postgresServer();

conformanceOn(server, drivers);

test('a single pg Client is refused', () => {
  assert.throws(() => adapters.pg(new Client()), { code: 'INVALID_ARGUMENT', message: /Pass a Pool/ });
});

afterAll(server.stop);
