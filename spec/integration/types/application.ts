// `connect`, `client`, `outside` and `rollbackIf` need no casts.

import { PrismaPg } from '@prisma/adapter-pg';
import Database from 'better-sqlite3';
import { decorator, use } from 'decorator-registry';
import { adapters, transactions } from 'decorator-registry/transaction';
import { drizzle, type NodePgDatabase } from 'drizzle-orm/node-postgres';
import knex, { type Knex } from 'knex';
import { Kysely, PostgresDialect } from 'kysely';
import { createPool, type Connection } from 'mysql2/promise';
import { Pool, type PoolClient } from 'pg';
import postgres, { type Sql, type TransactionSql } from 'postgres';
import { Sequelize, type Transaction } from 'sequelize';
import { DataSource, type EntityManager } from 'typeorm';
import { DataSource as OlderDataSource, type EntityManager as OlderManager } from 'typeorm03';
import { PrismaClient, type Prisma } from '../prisma/postgresql/client.js';
import { is } from './tools.js';

const pool = new Pool();
const dataSource = new DataSource({ type: 'postgres' });
const db = transactions<EntityManager>();

export function connect() {
  db.connect(adapters.typeorm(dataSource, { ambient: true }))[Symbol.dispose]();
  transactions<OlderManager>().connect(
    adapters.typeorm(new OlderDataSource({ type: 'postgres' }), { ambient: true }),
  );
  transactions<Transaction | undefined>().connect(adapters.sequelize(new Sequelize(''), { ambient: false }));
  transactions<Pool | PoolClient>(undefined, { onError() {} }).connect(adapters.pg(pool));
  transactions<Sql | TransactionSql>().connect(adapters.postgres(postgres()));
  transactions<Connection>().connect(adapters.mysql2(createPool('')));
  transactions<Knex>().connect(adapters.knex(knex({})));
  transactions<Kysely<{}>>().connect(
    adapters.kysely(new Kysely<{}>({ dialect: new PostgresDialect({ pool }) })),
  );
  transactions<NodePgDatabase>().connect(adapters.drizzle(drizzle(pool)));
  transactions<Prisma.TransactionClient>().connect(
    adapters.prisma(new PrismaClient({ adapter: new PrismaPg(pool) })),
  );

  // @ts-expect-error it is another driver's
  db.connect(adapters.pg(pool));
  // @ts-expect-error a sync adapter cannot come later
  transactions<Database.Database>().connect(adapters.sqlite(new Database()));
  // @ts-expect-error it has its adapter
  transactions(adapters.pg(pool)).connect(adapters.pg(pool));
  // @ts-expect-error a bare undefined is refused
  transactions(undefined);
  // @ts-expect-error it is true or false
  adapters.typeorm(dataSource, { ambient: 'yes' });
}

export async function client() {
  is<EntityManager>()(db.client);
  is<number>()((await transactions(adapters.pg(pool)).client.query<{ id: number }>('')).rows[0]!.id);
  is<number>()((await transactions(adapters.postgres(postgres())).client<{ id: number }[]>`SELECT 1`)[0]!.id);
  await transactions(adapters.knex(knex({})))
    .client('items')
    .insert({ id: 1 });
  const prisma = new PrismaClient({ adapter: new PrismaPg(pool) });
  is<{ id: number }[]>()(await transactions(adapters.prisma(prisma)).client.item.findMany());
  is<number>()(db.outside(() => 1));
  is<Promise<string>>()(db.outside(async () => 'row'));
}

type Result = { ok: true; id: number } | { ok: false; reason: string };

export class Signup {
  @use(db.transactional({ rollbackIf: (result: Result) => !result.ok }))
  async register(): Promise<Result> {
    return { ok: true, id: 1 };
  }

  // @ts-expect-error the method gives no Result
  @use(db.transactional({ rollbackIf: (result: Result) => !result.ok }))
  async count(): Promise<number> {
    return 1;
  }
}

export async function rollbackIf(signup: Signup) {
  const handle = decorator([Signup, 'register']);
  handle.set(db.transactional({ rollbackIf: (result) => (is<Result>()(result), !result.ok) }));
  is<Result>()(
    await db.run(() => signup.register(), {
      rollbackIf: async (result) => (is<Result>()(result), !result.ok),
    }),
  );
  // @ts-expect-error the callback gives no Result
  await db.run(() => signup.count(), { rollbackIf: (result: Result) => !result.ok });
  is<number>()(
    transactions(adapters.sqlite(new Database())).run(() => 1, { rollbackIf: (count) => count > 1 }),
  );
}
