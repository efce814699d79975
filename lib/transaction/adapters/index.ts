import type { Adapter } from '../adapter.js';
import { withAmbient, type AmbientOptions } from '../ambient/index.js';
import { drizzle } from './drizzle.js';
import { knex } from './knex.js';
import { kysely } from './kysely.js';
import { mysql2 } from './mysql2.js';
import { pg } from './pg.js';
import { postgres } from './postgres.js';
import { prisma } from './prisma.js';
import { sequelize as onSequelize } from './sequelize.js';
import { sqlite } from './sqlite.js';
import { typeorm as onTypeorm } from './typeorm.js';

/**
 * For a `DataSource` of TypeORM. `current()` is an `EntityManager`.
 *
 * @example
 * const db = transactions(adapters.typeorm(dataSource, { ambient: true }));
 */
function typeorm<Source extends Parameters<typeof onTypeorm>[0]>(
  dataSource: Source,
  options: AmbientOptions = {},
): Adapter<Source['manager']> {
  return withAmbient('typeorm', dataSource, options, onTypeorm(dataSource));
}

/**
 * For a `Sequelize` instance. `current()` is the `Transaction`, and outside one `undefined`.
 *
 * @example
 * const db = transactions(adapters.sequelize(sequelize, { ambient: true }));
 */
function sequelize<Transaction>(
  instance: Parameters<typeof onSequelize<Transaction>>[0],
  options: AmbientOptions = {},
): Adapter<undefined, Transaction> {
  return withAmbient('sequelize', instance, options, onSequelize(instance));
}

/**
 * Adapters for `transactions()`.
 *
 * @example
 * const db = transactions(adapters.knex(knex));
 */
export const adapters = { pg, postgres, mysql2, knex, kysely, drizzle, prisma, typeorm, sequelize, sqlite };
