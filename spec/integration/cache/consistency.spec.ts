// Concurrent reads, writes and rollbacks on PostgreSQL, by servers that share a cache on Redis.

import { createKeyv } from '@keyv/redis';
import { use } from 'decorator-registry';
import { cache, evicts } from 'decorator-registry/cache';
import { adapters, transactions } from 'decorator-registry/transaction';
import * as fc from 'fast-check';
import { Pool } from 'pg';
import { afterAll, assert, sleep, test } from '../../support/index.ts';
import { freePort, HOST, startPostgres, startRedis } from '../support/servers.ts';

const ROWS = 4;
const CLIENTS = 12;

const port = await freePort();
const [postgres, redis] = await Promise.all([startPostgres(), startRedis(port)]);
const pool = new Pool({ ...postgres.connection, max: 2 * CLIENTS });
const stores = [0, 1].map(() => createKeyv(`redis://${HOST}:${port}`));
await pool.query(
  `CREATE TABLE rows AS SELECT id, 0 AS version, false AS doomed FROM generate_series(0, ${ROWS - 1}) id`,
);

afterAll(async () => {
  await Promise.all([pool.end(), ...stores.map((store) => store.disconnect())]);
  await Promise.all([postgres.stop(), redis.stop()]);
});

const ROLLBACK = new Error('roll back');

/** One server of the application. `beforeCommit(id, version)` is called as the last step of a write. */
function serve(optionsFor, beforeCommit) {
  const db = transactions(adapters.pg(pool));
  const cached = cache({ key: ([id]) => id, tags: ([id]) => [`row:${id}`], ...optionsFor(db) });
  class Rows {
    @use(cached)
    async read(id, pause) {
      const { rows } = await db.current().query('SELECT version, doomed FROM rows WHERE id = $1', [id]);
      await sleep(pause);
      return rows[0];
    }

    @use(evicts(cached, (_, [id]) => [`row:${id}`]))
    async update(id, doomed) {
      await db
        .current()
        .query('UPDATE rows SET version = version + 1, doomed = $2 WHERE id = $1', [id, doomed]);
    }

    @use(db.transactional())
    async write(id, pause, doomed) {
      await this.update(id, doomed);
      const { version } = await this.read(id, pause);
      if (doomed) throw ROLLBACK;
      beforeCommit(id, version);
      return version;
    }
  }
  return { rows: new Rows(), cached };
}

const anyStep = fc.record({
  action: fc.constantFrom(...Array(10).fill('read'), 'write', 'roll back'),
  id: fc.nat(ROWS - 1),
  pause: fc.nat(6),
});

/** Runs the load. Gives the reads that were wrong, and the hits. */
async function run(seed, optionsOfServers) {
  await pool.query('UPDATE rows SET version = 0');
  // For each row: the newest version that a caller has been told of, and the newest that can be committed.
  const [returned, committing] = [Array(ROWS).fill(0), Array(ROWS).fill(0)];
  const servers = optionsOfServers.map((optionsFor) =>
    serve(optionsFor, (id, version) => (committing[id] = version)),
  );
  const steps = fc.sample(anyStep, { seed, numRuns: 2400, unbiased: true });
  const wrong = [];

  async function client({ rows }) {
    while (steps.length) {
      const { action, id, pause } = steps.pop();
      if (action === 'read') {
        const oldest = returned[id];
        const { version, doomed } = await rows.read(id, pause);
        if (doomed || version > committing[id]) wrong.push('uncommitted');
        if (version < oldest) wrong.push('outdated');
      } else if (action === 'write') {
        const version = await rows.write(id, pause, false);
        returned[id] = Math.max(returned[id], version);
      } else {
        await assert.rejects(rows.write(id, pause, true), ROLLBACK);
      }
    }
  }
  await Promise.all(Array.from({ length: CLIENTS }, (_, i) => client(servers[i % servers.length])));
  const total = (name) => servers.reduce((sum, { cached }) => sum + cached.stats()[name], 0);
  return { wrong, hits: total('hits'), errors: total('errors') };
}

const onRedis = (name, options) =>
  stores.map((store) => (db) => ({ store, name, timeout: 10_000, transactions: db, ...options }));

const SET_UPS = {
  'on Redis': onRedis('plain'),
  'on Redis, with stale results': onRedis('stale', { ttl: 5, stale: 60_000 }),
  'in memory, with stale results': [(db) => ({ transactions: db, ttl: 5, stale: 60_000 })],
  'on Redis, with no option': onRedis('unwired', { transactions: undefined }),
  'on Redis, stale, with no option': onRedis('both', { transactions: undefined, ttl: 5, stale: 60_000 }),
  'in memory, with no option': [() => ({})],
};

for (const [seed, [place, servers]] of Object.entries(SET_UPS).entries()) {
  test(`no read is uncommitted, or older than a write that had returned (${place})`, async () => {
    const { wrong, hits, errors } = await run(seed, servers);
    assert.equal([wrong, errors], [[], 0]);
    assert.ok(hits > 500, `${hits} hits`);
  });
}

test('with tags that no write names, the same load does get wrong reads', async () => {
  const { wrong } = await run(0, onRedis('control', { tags: () => ['other'] }));
  assert.ok(wrong.includes('outdated'));
});
