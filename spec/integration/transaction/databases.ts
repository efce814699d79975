// A PostgreSQL or MariaDB server, on which each test gets tables of its own.

import { createConnection } from 'mysql2/promise';
import { Client } from 'pg';
import { ignore } from '../support/drivers/shared.ts';
import { startMariaDb, startPostgres } from '../support/servers.ts';

// Sequelize warns of each connection that it closes.
console.warn = ignore;

/** `rival(database)` connects past the driver under test. Its `rows(sql)` gives rows on either server. */
async function serverOf({ connection, stop }, connect, traits) {
  const rival = (database) => connect({ ...connection, database });
  const admin = await rival(connection.database);
  let count = 0;
  let last = Promise.resolve();
  return {
    ...traits,
    admin,
    rival,
    async createDatabase() {
      const database = `spec_${count++}`;
      await (last = last.then(() => admin.query(`CREATE DATABASE ${database}`)));
      return { ...connection, database };
    },
    stop: () => admin.end().then(stop),
  };
}

async function connectToPostgres(config) {
  const client = new Client(config).on('error', ignore);
  await client.connect();
  return Object.assign(client, { rows: async (sql) => (await client.query(sql)).rows });
}

async function connectToMariaDb(config) {
  const connection = await createConnection({ ...config, multipleStatements: true });
  return Object.assign(connection, { rows: async (sql) => (await connection.query(sql))[0] });
}

export const postgresServer = async () =>
  serverOf(await startPostgres('--deadlock_timeout=10ms'), connectToPostgres, {
    database: 'postgresql',
    waiting: 'SELECT 1 FROM pg_locks WHERE NOT granted',
    aborting: 'SELECT 1 / 0',
    breaking: 'SELECT pg_terminate_backend(pg_backend_pid())',
  });

/** With this setting, a lock timeout ends the transaction as a deadlock does, and takes no rival to bring about. */
export async function mariaDbServer() {
  const server = await serverOf(await startMariaDb('--innodb-rollback-on-timeout'), connectToMariaDb, {
    database: 'mysql',
    waiting: "SHOW GLOBAL STATUS WHERE Variable_name = 'Innodb_row_lock_current_waits' AND Value > 0",
    aborting: 'SELECT id FROM spec.locked FOR UPDATE NOWAIT',
    breaking: 'KILL CONNECTION_ID()',
  });
  const holder = await server.rival('spec');
  await holder.query('CREATE TABLE locked (id int PRIMARY KEY); BEGIN; INSERT INTO locked VALUES (1)');
  return { ...server, stop: () => holder.end().then(server.stop) };
}
