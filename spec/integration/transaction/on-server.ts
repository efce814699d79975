// The conformance suite on a server, with the parts that need a network or a rival connection.

import { afterAll, assert, beforeAll, test } from '../../support/index.ts';
import { conformance } from '../../transaction/conformance.ts';
import { connect } from '../../transaction/conformance/harness.ts';
import { startRelay } from '../support/relay.ts';
import { bookings, conflicts } from './faults/conflicts.ts';
import { mysql } from './faults/mysql.ts';
import { network } from './faults/network.ts';
import { postgresql } from './faults/postgresql.ts';

function faults(server, name, open, bare) {
  let config, rival;
  beforeAll(async () => {
    config = await server.createDatabase();
    rival = await server.rival(config.database);
    await rival.query(
      'CREATE TABLE items (id integer PRIMARY KEY); CREATE TABLE seats (id integer PRIMARY KEY)',
    );
  });
  afterAll(() => rival.end());

  /** A test, and the rows that it must leave. It gets a driver of its own, with one connection, behind a relay. */
  function check(title, expected, body, settings = {}) {
    test(`${name}: ${title}`, async () => {
      await rival.query('DELETE FROM items; DELETE FROM seats; INSERT INTO seats VALUES (1), (2)');
      const relay = await startRelay(config.port);
      const driver = await open({ ...config, port: relay.port, max: 1, ...settings });
      try {
        await body({ ...connect(driver), relay, rival, server });
        const rows = await rival.rows('SELECT id FROM items ORDER BY id');
        assert.equal(
          rows.map(({ id }) => id),
          expected,
        );
      } finally {
        await rival.query('ROLLBACK');
        await driver.close();
        await relay.close();
      }
    });
  }

  const traits = { name, bare, database: server.database };
  for (const part of [network, conflicts, bookings, { postgresql, mysql }[server.database]])
    part(check, traits);
}

/** Runs the whole suite on each driver of a server. */
export function conformanceOn(server, { POOLED, BARE }) {
  const { database, aborting, breaking } = server;
  for (const [name, connectTo] of Object.entries({ ...POOLED, ...BARE })) {
    async function open() {
      const config = await server.createDatabase();
      const rival = () => server.rival(config.database);
      return { ...(await connectTo({ ...config, max: 10 })), aborting, breaking, rival };
    }
    conformance(name, open, { database, bare: name in BARE, hasOptions: true });
    faults(server, name, connectTo, name in BARE);
  }
}
