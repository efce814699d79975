// Compiles the application in `accounts/`, as an ES module with Nest's decorators, and serves it.

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Test } from '@nestjs/testing';
import { compilerOptionsFor, outputOf, TSC } from '../../support/index.ts';
import { HERE, project } from '../support/programs.ts';
import { HOST } from '../support/servers.ts';

const cwd = project({
  'package.json': { type: 'module' },
  'tsconfig.json': { compilerOptions: compilerOptionsFor({ isLegacy: true }) },
});
cpSync(join(HERE, 'nest/accounts'), cwd, { recursive: true });
outputOf(process.execPath, [TSC], { cwd });

/** The exports of one of its files, such as `'app.module'`. */
export const load = (name) => import(pathToFileURL(join(cwd, `${name}.js`)).href);

/** Starts an application of these modules on that PostgreSQL. `request` gives `{ status, body }`. */
export async function serve({ user, port, database }, ...imports) {
  process.env.DATABASE_URL = `postgres://${user}@${HOST}:${port}/${database}`;
  const app = (await Test.createTestingModule({ imports }).compile()).createNestApplication({
    logger: false,
  });
  await app.listen(0, HOST);

  async function request(route, body, role = 'guest') {
    const [method, path] = route.split(' ');
    const headers = { 'content-type': 'application/json', 'x-role': role, connection: 'close' };
    const response = await fetch((await app.getUrl()) + path, {
      method,
      headers,
      body: JSON.stringify(body),
    });
    const text = await response.text();
    return { status: response.status, body: text && JSON.parse(text) };
  }
  return { app, request };
}
