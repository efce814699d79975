// Tests that each get a driver of their own, with one connection, and an empty table.

import { afterAll, assert, test } from '../../../support/index.ts';
import { connect } from '../../../transaction/conformance/harness.ts';

export async function checksOn(server) {
  const config = await server.createDatabase();
  const rival = await server.rival(config.database);
  await rival.query(
    'CREATE TABLE items (id integer PRIMARY KEY); CREATE TABLE seats (id integer PRIMARY KEY); INSERT INTO seats VALUES (1), (2)',
  );
  afterAll(() => rival.end().then(server.stop));

  /** Gives `check(title, rows, body)`: a test, and the rows that it must leave. */
  return (name, open, settings) => (title, expected, body) =>
    test(`${name} on ${server.database}: ${title}`, async () => {
      await rival.query('DELETE FROM items');
      const driver = await open({ ...config, max: 1, ...settings });
      try {
        await body({ ...connect(driver), rival, server });
        const rows = await rival.rows('SELECT id FROM items ORDER BY id');
        assert.equal(
          rows.map(({ id }) => id),
          expected,
        );
      } finally {
        await driver.close();
      }
    });
}
