// Drivers are typed by shape, so that none is imported. In these files, `any` stands for a driver's own types.

import { isFunction, isObject, read, show } from '../../util/index.js';
import { invalid } from '../errors.js';
import type { Database } from '../session/driver.js';

export const has = (driver: unknown, ...methods: string[]): boolean =>
  isObject(driver) && methods.every((method) => isFunction(read(driver, method)));

export function checkDriver(driver: unknown, adapter: string, expected: string, methods: string[]): void {
  if (has(driver, ...methods)) return;
  throw invalid(
    `adapters.${adapter}()`,
    `got ${show(driver)}, without ${methods.join('() and ')}(). Pass ${expected}.`,
  );
}

/** The adapter's checks rest on a part of the driver that is not there. */
export const unknownDriver = (adapter: string, problem: string): Error =>
  invalid(
    `adapters.${adapter}()`,
    `${problem}, so a transaction could not be checked. Use a driver and a version that the manual lists, or an adapter of your own.`,
  );

/** The names that ORMs have for each database. On the others, their own transaction is all that there is. */
const NAMES: Record<Database, RegExp> = {
  postgresql: /^postgres(ql)?$/,
  mysql: /^(mysql|mariadb)$/,
  sqlite: /^(sqlite3?|better-sqlite3|sqljs)$/,
  other: /^(mssql|sqlserver|oracle|cockroachdb|redshift|aurora-(mysql|postgres)|db2|sap|snowflake|spanner)$/,
};

export function databaseNamed(adapter: string, name: unknown): Database {
  const database = (Object.keys(NAMES) as Database[]).find((each) => NAMES[each].test(String(name)));
  if (!database) throw unknownDriver(adapter, `its database is ${show(name)}, which is not known`);
  return database;
}
