// Installs this folder's packages, and the library from a tarball, as a user would.
// Also gets Node 22 and 24, and generates the Prisma clients.

import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { register } from 'node:module';
import { installNode } from './support/nodes.mjs';

register('../support/loader.mjs', import.meta.url);
const { pack } = await import('../support/pack.ts');

const options = {
  cwd: new URL('.', import.meta.url),
  // Prisma downloads its schema engine unless it is given one. The specs never run it, so any program will do.
  env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
  stdio: 'inherit',
};

for (const major of [22, 24]) installNode(major);

execFileSync('npm', ['install', '--no-save', '--no-audit', pack()], options);

const prismaSchema = (provider) => `
generator client {
  provider            = "prisma-client"
  output              = "./${provider}"
  importFileExtension = "ts"
}

datasource db {
  provider = "${provider}"
}

model Item {
  id Int @id

  @@map("items")
}
`;

mkdirSync(new URL('.build/prisma', options.cwd), { recursive: true });
for (const provider of ['postgresql', 'mysql', 'sqlite']) {
  const schema = `.build/prisma/${provider}.prisma`;
  writeFileSync(new URL(schema, options.cwd), prismaSchema(provider));
  const generate = ['node_modules/prisma/build/index.js', 'generate', '--no-hints', `--schema=${schema}`];
  execFileSync(process.execPath, generate, options);
}
