// Generates a client of Prisma 7 and of Prisma 6 for each database, in .build/.

import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const pathOf = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Prisma downloads its native engines unless it is given some. The specs never run them, so any file will do. */
export const PRISMA_ENV = {
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  PRISMA_QUERY_ENGINE_LIBRARY: pathOf('prisma6/index.js'),
  PRISMA_SKIP_POSTINSTALL_GENERATE: '1',
  CHECKPOINT_DISABLE: '1',
};

const MODEL = `
model Item {
  id Int @id

  @@map("items")
}
`;

const schemaOf7 = (provider) => `
generator client {
  provider            = "prisma-client"
  output              = "./${provider}"
  importFileExtension = "ts"
}

datasource db {
  provider = "${provider}"
}
${MODEL}`;

const schemaOf6 = (provider) => `
generator client {
  provider = "prisma-client-js"
  output   = "../../.build/prisma6/${provider}"
}

datasource db {
  provider = "${provider}"
  url      = env("DATABASE_URL")
}
${MODEL}`;

/** Prisma 6 runs on the WebAssembly build of its engine, whose own loader needs a bundler. */
const ENGINE_LOADER = `
import { readFileSync } from 'node:fs';
export default { default: new WebAssembly.Module(readFileSync(new URL('query_engine_bg.wasm', import.meta.url))) };
`;

/** Prisma takes the `@prisma/client` that is nearest to the schema. */
function generate(home, file, schema) {
  writeFileSync(pathOf(file), schema);
  const args = [
    pathOf(`${home}/prisma/build/index.js`),
    'generate',
    '--no-hints',
    `--schema=${pathOf(file)}`,
  ];
  const env = { ...process.env, ...PRISMA_ENV };
  execFileSync(process.execPath, args, { cwd: pathOf(`${home}/..`), env, stdio: 'inherit' });
}

export function generatePrismaClients() {
  mkdirSync(pathOf('.build/prisma'), { recursive: true });
  for (const provider of ['postgresql', 'mysql', 'sqlite'])
    generate('node_modules', `.build/prisma/${provider}.prisma`, schemaOf7(provider));
  for (const provider of ['postgresql', 'mysql']) {
    generate(
      'node_modules/prisma6/node_modules',
      `node_modules/prisma6/${provider}.prisma`,
      schemaOf6(provider),
    );
    writeFileSync(pathOf(`.build/prisma6/${provider}/wasm-worker-loader.mjs`), ENGINE_LOADER);
  }
}
