// The manual's recipes for a transaction around a request, taken from its page and served over HTTP.

import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { serve } from '@hono/node-server';
import express from 'express';
import { read } from '../docs/examples.ts';
import { afterAll, assert, test } from '../support/index.ts';
import { project } from './support/programs.ts';
import { HOST, startPostgres } from './support/servers.ts';

const postgres = await startPostgres();
const { port, user, database } = postgres.connection;
Object.assign(process.env, { PGHOST: HOST, PGPORT: port, PGUSER: user, PGDATABASE: database });

const [, recipes] = /^## Around a request$[^]*?^```ts\n([^]*?)^```$/m.exec(read('docs/transactions.md'));
const cwd = project({ 'recipes.ts': `${recipes}\nexport { app, db, pool, route };` });
const { app: hono, db, pool, route } = await import(pathToFileURL(join(cwd, 'recipes.ts')).href);

await pool.query('CREATE TABLE orders (id int UNIQUE DEFERRABLE INITIALLY DEFERRED)');

/** Writes a row, and then goes on as the path says. A second row of that id fails only at the commit. */
async function place(id, then) {
  const insert = () => db.client.query('INSERT INTO orders VALUES ($1)', [id]);
  await insert();
  if (then === 'throw') throw new Error('thrown');
  if (then === 'repeat') await insert();
  if (then === 'swallow') await db.client.query('SELECT 1 / 0').catch(() => {});
  return 'placed';
}

const codeOf = (error) => error.code ?? error.message;

hono.post('/:id/:then', async (c) => c.json(await place(c.req.param('id'), c.req.param('then'))));
hono.onError((error, c) => c.json(codeOf(error), 500));

const onExpress = express()
  .post(
    '/:id/:then',
    route(({ params }) => place(params.id, params.then)),
  )
  .use((error, _request, response, _next) => response.status(500).json(codeOf(error)));

for (const [name, listen] of Object.entries({
  Hono: () => serve({ fetch: hono.fetch, hostname: HOST, port: 0 }),
  Express: () => onExpress.listen(0, HOST),
})) {
  test(`${name}: a handler's error rolls back, and a failed commit is not answered with success`, async () => {
    await pool.query('DELETE FROM orders');
    const server = listen();
    await once(server, 'listening');
    async function post(then, id) {
      const url = `http://${HOST}:${server.address().port}/${id}/${then}`;
      const response = await fetch(url, { method: 'POST', headers: { connection: 'close' } });
      return `${response.status} ${await response.json()}`;
    }
    const answers = await Promise.all(['return', 'throw', 'repeat', 'swallow'].map(post)).finally(() =>
      server.close(),
    );
    assert.equal(answers, ['200 placed', '500 thrown', '500 23505', '500 TRANSACTION_ABORTED']);
    assert.equal((await pool.query('TABLE orders')).rows, [{ id: 0 }]);
  });
}

afterAll(() => pool.end().then(postgres.stop));
