// Installs this folder's packages, and the library from a tarball, as a user would.
// Also gets Node 22 and 24, and generates the Prisma clients.

import { execFileSync } from 'node:child_process';
import { register } from 'node:module';
import { installNode } from './support/nodes.mjs';
import { generatePrismaClients, PRISMA_ENV } from './support/prisma-clients.mjs';

register('../support/loader.mjs', import.meta.url);
const { pack } = await import('../support/pack.ts');

const options = {
  cwd: new URL('.', import.meta.url),
  env: { ...process.env, ...PRISMA_ENV },
  stdio: 'inherit',
};

for (const major of [22, 24]) installNode(major);

execFileSync('npm', ['install', '--no-save', '--no-audit', pack()], options);

generatePrismaClients();
