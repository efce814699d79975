// The major versions before the newest, which most applications run.

import postgres34 from 'postgres34';
import { PrismaMariaDb, PrismaPg } from 'prisma6';
import * as typeorm03 from 'typeorm03';
import * as mariadb from './mariadb.ts';
import * as postgres from './postgres.ts';
import { viaPrisma, viaTypeorm } from './shared.ts';

// The WebAssembly engine never clears a transaction's timer, which would keep the process alive.
const { setTimeout } = globalThis;
globalThis.setTimeout = (callback, ms, ...args) => {
  const timer = setTimeout(callback, ms, ...args);
  return ms > 100_000 ? timer.unref() : timer;
};

const viaPrisma6 = (provider, adapter) => viaPrisma(provider, adapter, `prisma6/${provider}/wasm.js`);

/** It has no `query_timeout`. And if a connection dies while it fetches types, it ends the process by itself. */
const postgresJs = ({ query_timeout = 0, ...config }) =>
  postgres34({ ...config, fetch_types: false, connection: { statement_timeout: query_timeout * 1000 } });

export const ON_POSTGRES = {
  'postgres.js': (config) => postgres.POOLED['postgres.js'](config, postgresJs),
  'drizzle on postgres.js': (config) => postgres.POOLED['drizzle on postgres.js'](config, postgresJs),
  Prisma: (config) => viaPrisma6('postgresql', new PrismaPg(config)),
  TypeORM: (config) => postgres.POOLED.TypeORM(config, typeorm03),
};

export const ON_MARIADB = {
  Prisma: ({ max, ...server }) =>
    viaPrisma6('mysql', new PrismaMariaDb({ ...server, connectionLimit: max, connectTimeout: 10_000 })),
  TypeORM: (config) => mariadb.POOLED.TypeORM(config, typeorm03),
};

export const ON_SQLITE = {
  'TypeORM on better-sqlite3': (database) => viaTypeorm({ type: 'better-sqlite3', database }, typeorm03),
  'TypeORM on sqlite3': (database) => viaTypeorm({ type: 'sqlite', database }, typeorm03),
};
