// The examples of the manual that need a server or one of this folder's packages.

import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, EXAMPLES, faultsOf } from '../docs/examples.ts';
import { afterAll, assert, outputOf, test } from '../support/index.ts';
import { installed, project } from './support/programs.ts';
import { freePort, HOST, startPostgres, startRedis } from './support/servers.ts';

const examples = EXAMPLES.filter(({ heavy }) => heavy.length);
const { cwd, errors } = compile(examples, project);

const redisPort = await freePort();
const [postgres, redis] = await Promise.all([startPostgres(), startRedis(redisPort)]);
afterAll(() => Promise.all([postgres.stop(), redis.stop()]));

const { port, user, database } = postgres.connection;
const env = {
  PGHOST: HOST,
  PGPORT: port,
  PGUSER: user,
  PGDATABASE: database,
  REDIS_URL: `redis://${HOST}:${redisPort}`,
};

test("the examples compile with their packages' own types", () => assert.is(errors, ''));

for (const example of examples) {
  if (example.heavy.includes('vitest')) {
    test(`${example.title} passes under Vitest`, () => {
      copyFileSync(join(cwd, `${example.name}.js`), join(cwd, 'example.test.js'));
      const args = [installed('vitest/vitest.mjs'), 'run', '--reporter=tap-flat'];
      assert.match(outputOf(process.execPath, args, { cwd }), /^1\.\.1\nok 1 /m);
    });
  } else {
    test(`${example.title} gives the results that it states`, () =>
      assert.is(faultsOf(example, cwd, env), ''));
  }
}
