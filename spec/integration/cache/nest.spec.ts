// TypeORM's entities on Redis, in the NestJS application.

import { fileURLToPath } from 'node:url';
import { DataSource } from 'typeorm';
import { afterAll, assert, outputOf, test } from '../../support/index.ts';
import { load, serve } from '../nest/accounts.ts';
import { freePort, HOST, startPostgres, startRedis } from '../support/servers.ts';

const port = await freePort();
const [postgres, redis] = await Promise.all([startPostgres(), startRedis(port)]);
process.env.REDIS_URL = `redis://${HOST}:${port}`;

const { AppModule } = await load('app.module');
const { db } = await load('database');
const { location, Team, teams, TeamsModule, TeamsService } = await load('teams.module');
const { app, request } = await serve(postgres.connection, AppModule, TeamsModule);
afterAll(async () => {
  await app.close();
  await Promise.all([postgres.stop(), redis.stop()]);
});

const joined = new Date('2020-06-01T00:00:00Z');
const create = (id) =>
  app
    .get(DataSource)
    .getRepository(Team)
    .save({ id, name: 'old', members: [{ id, joined, password: 'secret' }] });

test('entities with relations are a hit in a second process, with their classes and without the password', async () => {
  await create(1);
  const body = { id: 1, name: 'old', members: [{ id: 1, joined: joined.toISOString(), year: 2020 }] };
  assert.equal(await request('GET /teams/1'), { status: 200, body });
  const script = fileURLToPath(new URL('nest-reader.mjs', import.meta.url));
  assert.equal(JSON.parse(outputOf(process.execPath, [script, location])), {
    body,
    classes: ['Team', 'Member'],
    stats: { hits: 2, misses: 0, errors: 0 },
  });
});

test('a transactional write returns what it wrote, and so does the next read', async () => {
  await create(2);
  await request('GET /teams/2');
  assert.is((await request('PUT /teams/2', { name: 'new' })).body.name, 'new');
  assert.is((await request('GET /teams/2')).body.name, 'new');
});

test('what an injected repository read in a transaction that rolls back is not kept', async () => {
  await create(3);
  const undo = new Error('undo');
  const undone = db.run(async () => {
    await db.current().update(Team, 3, { name: 'undone' });
    assert.is((await app.get(TeamsService).find(3)).name, 'undone');
    throw undo;
  });
  await assert.rejects(undone, undo);
  assert.equal([(await request('GET /teams/3')).body.name, teams.stats().errors], ['old', 0]);
});
