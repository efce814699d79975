// Installs this folder's packages, and the library from a tarball, as a user would.

import { execFileSync } from 'node:child_process';
import { register } from 'node:module';

register('../support/loader.mjs', import.meta.url);
const { pack } = await import('../support/pack.ts');

execFileSync('npm', ['install', '--no-save', '--no-audit', pack()], {
  cwd: new URL('.', import.meta.url),
  // Prisma downloads its schema engine unless it is given one. The specs never run it, so any program will do.
  env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath },
  stdio: 'inherit',
});
