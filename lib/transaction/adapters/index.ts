import { drizzle } from './drizzle.js';
import { knex } from './knex.js';
import { kysely } from './kysely.js';
import { mysql2 } from './mysql2.js';
import { pg } from './pg.js';
import { postgres } from './postgres.js';
import { prisma } from './prisma.js';
import { sequelize } from './sequelize.js';
import { sqlite } from './sqlite.js';
import { typeorm } from './typeorm.js';

/**
 * Adapters for `transactions()`.
 *
 * @example
 * const db = transactions(adapters.knex(knex));
 */
export const adapters = { pg, postgres, mysql2, knex, kysely, drizzle, prisma, typeorm, sequelize, sqlite };
