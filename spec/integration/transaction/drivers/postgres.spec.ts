// The ways past a plain query that the drivers for PostgreSQL have.

import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { PostgresDialect, sql } from 'kysely';
import { Client, Pool, Query } from 'pg';
import Cursor from 'pg-cursor';
import QueryStream from 'pg-query-stream';
import { assert, gate, sleep } from '../../../support/index.ts';
import {
  ABORTED,
  error,
  failureOf,
  fails,
  SAVEPOINT,
  writer,
} from '../../../transaction/conformance/harness.ts';
import { ON_POSTGRES as OLDER } from '../../support/drivers/older.ts';
import { POOLED } from '../../support/drivers/postgres.ts';
import { viaKysely } from '../../support/drivers/shared.ts';
import { postgresServer } from '../databases.ts';
import { checksOn } from './checks.ts';
import { prisma6, sequelize } from './orms.ts';
import { cursors, ROWS, streams } from './readers.ts';
import { failingAfterQuery, subscribers } from './subscribers.ts';

const server = await postgresServer();
const checkOn = await checksOn(server);

const SERIES = `SELECT generate_series(1, ${ROWS}) AS id`;
const INSERT = 'INSERT INTO items VALUES (1)';
const CLOSED = { code: 'TRANSACTION_CLOSED' };

async function* rowsOf(cursor) {
  for (let rows; (rows = await cursor.read(100)).length;) yield* rows;
}

const onPg = checkOn('pg', POOLED.pg);
streams(onPg, (client) => client.query(new QueryStream(SERIES)));
cursors(onPg, (client) => rowsOf(client.query(new Cursor(SERIES))));

onPg('a query with a callback takes part', [1], async (t) => {
  const send = (query) => promisify(t.db.current().query)(query);
  assert.is((await t.db.run(() => send(INSERT))).rowCount, 1);
  await fails(
    () => t.db.run(() => send('DELETE FROM items').then(() => failureOf(() => send('?')))),
    ABORTED,
  );
});

onPg('a client that was kept refuses every form of query', [], async (t) => {
  const client = await t.db.run(() => t.db.current());
  await fails(() => promisify(client.query)(INSERT), CLOSED);
  const forms = [
    new Query(INSERT),
    new Cursor(INSERT),
    new QueryStream(INSERT),
    { text: INSERT, callback() {} },
  ];
  for (const query of forms) assert.throws(() => client.query(query), CLOSED);
});

class TenantClient extends Client {
  #tenant = 7;
  set tenant(id) {
    this.#tenant = id;
  }
  whose() {
    return this.#tenant;
  }
  add() {
    return this.query(INSERT);
  }
}

checkOn('pg', POOLED.pg, { Client: TenantClient })(
  'a subclass of Client works, and is watched',
  [],
  async (t) => {
    const client = await t.db.run(() => {
      t.db.current().tenant = 8;
      assert.is(t.db.current().whose(), 8);
      return t.db.current();
    });
    await fails(() => client.add(), CLOSED);
  },
);

streams(checkOn('knex', POOLED.knex), (trx) => trx.raw(SERIES).stream());

const kysely = (config) => viaKysely(new PostgresDialect({ pool: new Pool(config), cursor: Cursor }));
cursors(checkOn('kysely', kysely), (trx) =>
  trx
    .selectFrom(sql.raw(`(${SERIES})`).as('s'))
    .selectAll()
    .stream(),
);

for (const [name, open] of Object.entries({ TypeORM: POOLED.TypeORM, 'TypeORM 0.3': OLDER.TypeORM })) {
  subscribers(checkOn(name, open), server);
  failingAfterQuery(checkOn(name, open), 'committed');
  streams(checkOn(name, open), (manager) => manager.queryRunner.stream(SERIES));
}

sequelize((settings) => checkOn('Sequelize', POOLED.Sequelize, settings));

const failing = (code, kind = 'TRIGGER fail BEFORE INSERT ON items', message = 'refused') => `
  CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE '${message}' USING errcode = '${code}'; END $$;
  CREATE ${kind} FOR EACH ROW EXECUTE FUNCTION fail()`;
const UNDO = 'DROP FUNCTION fail CASCADE';
const onPrisma6 = checkOn('Prisma 6', OLDER.Prisma);
prisma6(onPrisma6, failing, ['40P01', '40001'], UNDO);

onPrisma6('a deadlock at COMMIT counts as a rollback, and is retried', [], async (t) => {
  const atCommit = 'CONSTRAINT TRIGGER fail AFTER INSERT ON items INITIALLY DEFERRED';
  await t.rival.query(failing('40P01', atCommit, 'deadlock detected'));
  const outcomes = [];
  const method = () => (t.db.afterEnd((outcome) => outcomes.push(outcome)), t.insert(1));
  await failureOf(() => t.db.run(method, { retry: 1 })).finally(() => t.rival.query(UNDO));
  assert.equal(outcomes, ['rolled back', 'rolled back']);
});

const pidOf = async (t) => (await t.sql('SELECT pg_backend_pid() AS pid'))[0].pid;

/** Ends a connection from the server's side, and gives the driver time to hear of it. */
const kill = (t, pid) => t.rival.query(`SELECT pg_terminate_backend(${pid}, 5000)`).then(() => sleep(20));

function lostConnections(check) {
  for (const nested of ['join', 'savepoint']) {
    check(`a call that lost its connection leaves the next one alone (${nested})`, [2, 3], async (t) => {
      const [lost, resumed] = [gate(), gate()];
      const stranded = t.plain(
        async () => {
          const tx = t.db.current();
          await kill(t, await pidOf(t));
          lost.open();
          await resumed;
          await t.query(tx, INSERT);
        },
        { nested },
      );
      const first = failureOf(() => t.db.run(stranded));
      await lost;
      await t.db.run(async () => {
        await t.insert(2);
        resumed.open();
        await first;
        await t.insert(3);
      });
    });
  }

  check('queries that wait in line fail when the connection is lost', [2], async (t) => {
    const all = () =>
      Promise.allSettled([t.sql(server.breaking), ...[1, 3].map((id) => t.create(t.db.current(), id))]);
    await failureOf(() => t.db.run(all));
    await writer(t)(2);
  });

  check('a savepoint that outlives its transaction leaves the next one alone', [2, 3], async (t) => {
    const [inside, resumed] = [gate(), gate()];
    const slow = t.plain(() => (inside.open(), resumed.then(() => Promise.reject(error))), SAVEPOINT);
    let late;
    await t.db.run(() => ((late = failureOf(slow)), inside));
    await t.db.run(async () => {
      await t.insert(2);
      resumed.open();
      await late;
      await t.insert(3);
    });
  });
}

for (const [version, drivers] of Object.entries({ 4: POOLED, 3.4: OLDER })) {
  const check = checkOn(`postgres.js ${version}`, drivers['postgres.js']);
  cursors(check, (tx) => tx.unsafe(SERIES).cursor());
  lostConnections(check);
  lostConnections(checkOn(`drizzle on postgres.js ${version}`, drivers['drizzle on postgres.js']));

  check('fragments, helpers and each form of savepoint work', [1, 2, 3, 4], async (t) => {
    const results = await t.db.run(async () => {
      const tx = t.db.current();
      await tx`INSERT INTO ${tx('items')} ${tx({ id: 1 })} ${tx`ON CONFLICT DO NOTHING`}`;
      await tx.savepoint`INSERT INTO items VALUES (${2})`;
      return tx.savepoint('named', (inner) => [3, 4].map((id) => t.create(inner, id)));
    });
    assert.equal(
      results.map(({ count }) => count),
      [1, 1],
    );
  });

  check(
    'a connection that is lost in the midst of a cursor fails the call, and not the process',
    [2],
    async (t) => {
      const READS = [
        (query, onRows) => query.cursor(onRows),
        async (query, onRows) => {
          for await (const _ of query.cursor()) await onRows();
        },
      ];
      for (const read of READS) {
        async function method() {
          const pid = await pidOf(t);
          await read(t.db.current().unsafe(SERIES), () => kill(t, pid));
        }
        assert.match(
          (await failureOf(() => t.db.run(method))).code,
          /^(CONNECTION_CLOSED|ECONNRESET|EPIPE|57P01)$/,
        );
      }
      await writer(t)(2);
    },
  );

  check('a method that throws with a COPY open is rolled back', [2], async (t) => {
    async function method() {
      (await t.db.current()`COPY items FROM STDIN`.writable()).write('1\n');
      throw error;
    }
    await fails(() => t.db.run(method), error);
    await writer(t)(2);
  });

  if (drivers === OLDER) continue; // It refuses even a ROLLBACK until a COPY has been read to its end.
  check('a COPY that is still being read lets the call end, whether it throws or returns', [2], async (t) => {
    const copy = () => t.db.current()`COPY (SELECT generate_series(1, 200000)) TO STDOUT`.readable();
    await fails(() => t.db.run(() => copy().then(() => Promise.reject(error))), error);
    const lines = await text(await t.db.run(copy));
    assert.ok(lines.endsWith('\n200000\n'));
    await writer(t)(2);
  });
}
