// A driver is either understood, or refused when its adapter is made. None of these connects to a database.

import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { adapters, transactions } from 'decorator-registry/transaction';
import { drizzle as drizzle33 } from 'drizzle33/node-postgres';
import { drizzle as drizzleOnProxy } from 'drizzle-orm/mysql-proxy';
import knex from 'knex';
import * as kysely from 'kysely';
import { createPoolCluster } from 'mysql2';
import { Pool } from 'pg';
import { Sequelize } from 'sequelize';
import { DataSource } from 'typeorm';
import { assert, test } from '../../../support/index.ts';
import { failureOf } from '../../../transaction/conformance/harness.ts';
import { PrismaClient } from '../../.build/prisma/postgresql/client.ts';
import { HOST } from '../../support/servers.ts';

const refusal = (problem) => ({
  code: 'INVALID_ARGUMENT',
  message: new RegExp(`${problem}.*could not be checked.*an adapter of your own`),
});

/** What is left of a driver behind a wrapper that passes on its public methods. */
const facade = (...methods) => Object.fromEntries(methods.map((key) => [key, () => 'postgres']));

function kyselyWith(Compiler) {
  const dialect = {
    createAdapter: () => new kysely.MssqlAdapter(),
    createDriver: () => new kysely.DummyDriver(),
    createQueryCompiler: () => new Compiler(),
  };
  return new kysely.Kysely({ dialect });
}

test('a driver whose insides are not found is refused', () => {
  const FACADES = {
    knex: facade('transaction', 'raw'),
    kysely: facade('transaction', 'executeQuery'),
    drizzle: facade('transaction', 'execute'),
    prisma: facade('$transaction', '$extends', '$executeRawUnsafe'),
    sequelize: facade('transaction', 'query', 'getDialect'),
  };
  for (const [name, driver] of Object.entries(FACADES))
    assert.throws(() => adapters[name](driver), refusal(`adapters.${name}\\(\\): its .* is not found`));
});

test('a database or a driver that is not known is refused', () => {
  class Firebird extends knex.Client {
    dialect = 'firebird';
  }
  class Bracketed extends kysely.DefaultQueryCompiler {
    getLeftIdentifierWrapper = () => '[';
    getRightIdentifierWrapper = () => ']';
  }
  const mongo = new DataSource({ type: 'mongodb', driver: {} });
  assert.throws(() => adapters.typeorm(mongo), refusal('mongodb'));
  assert.throws(() => adapters.knex(knex({ client: Firebird })), refusal('firebird'));
  assert.throws(() => adapters.kysely(kyselyWith(Bracketed)), refusal('dialect is not known'));
  assert.throws(() => adapters.drizzle(drizzleOnProxy(() => {})), refusal('driver for MySQL'));
  assert.throws(() => adapters.drizzle(drizzle33(new Pool())), refusal('older than 0.34'));
});

test('a pool that takes callbacks is refused, even if it has no promise()', () => {
  assert.throws(() => adapters.mysql2(createPoolCluster().of('*')), /takes callbacks/);
});

test('SQL Server is accepted, without `isolation` and `readOnly`', async () => {
  const onKysely = adapters.kysely(kyselyWith(kysely.MssqlQueryCompiler));
  const others = [
    adapters.knex(knex({ client: 'mssql' })),
    adapters.typeorm(new DataSource({ type: 'mssql', driver: {} })),
    adapters.sequelize(new Sequelize({ dialect: 'mssql', dialectModule: {} })),
  ];
  for (const { supports } of [onKysely, ...others]) assert.equal(supports, {});
  assert.is(await transactions(onKysely).run(() => 'ran'), 'ran');
});

test('Prisma Accelerate is asked for no longer a timeout than it allows, unless the adapter has one', async () => {
  const asked = [];
  const server = createServer(async (request, response) => {
    if (request.url === '/connection-info')
      return response.end('{ "provider": "postgres", "connectionInfo": { "supportsRelationJoins": true } }');
    asked.push((await json(request)).timeout);
    return response.writeHead(400).end('{}');
  });
  await once(server.listen(0, HOST), 'listening');
  const prisma = new PrismaClient({
    accelerateUrl: `prisma+postgres://${HOST}:${server.address().port}/?api_key=spec`,
  });
  for (const timeout of [undefined, 60_000])
    await failureOf(() => transactions(adapters.prisma(prisma, { timeout })).run(() => {}));
  await prisma.$disconnect();
  server.close().closeAllConnections();
  assert.equal(asked, [15_000, 60_000]);
});
