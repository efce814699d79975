// Code that was written without the library queries its ORM or pool itself, and so goes past every transaction.

import { isFunction, read, type Fn } from '../../util/index.js';
import type { Ambient } from '../adapter.js';
import { frameOn } from '../flow.js';
import { hold, joinsIn, originalOf, override, type Hook } from './hooks.js';
import { isPastAmbient } from './past.js';
import { namespaceOf } from './sequelize.js';

/** Whether the arguments of a call name a transaction, so that it goes where it is meant to. */
type NamesTransaction = (...args: any[]) => unknown;

function reportEscape(orm: object, fix: string): void {
  const frame = isPastAmbient() ? undefined : frameOn(orm);
  if (!frame || joinsIn(frame) || !frame.call.scope.isOpen || frame.flow.hasWarned) return;
  frame.flow.warn(
    frame.call.scope.name,
    `a query went past its transaction, and may not be rolled back with it. ${fix}`,
  );
}

/** The method under `key`, such that its first call in a transaction is reported. */
function reporting(orm: object, key: string, fix: string, namesTransaction?: NamesTransaction): Fn {
  const original = originalOf(orm, key);
  return function (this: unknown, ...args: unknown[]): unknown {
    if (!namesTransaction?.(...args)) reportEscape(orm, fix);
    return original.apply(this, args);
  };
}

const ambientOr = (adapter: string, how: string): string =>
  `Give ${adapter} the option { ambient: true }, or ${how}. { ambient: false } says that it is meant.`;

export const reportTypeorm: Hook = (dataSource) => {
  const fix = ambientOr('adapters.typeorm()', 'query through db.client');
  return override(dataSource, { createQueryRunner: reporting(dataSource, 'createQueryRunner', fix) });
};

export const reportSequelize: Hook = (sequelize) => {
  const fix = ambientOr('adapters.sequelize()', 'pass { transaction: db.current() }');
  const isNamedIn = (options: any): boolean => options?.transaction !== undefined;
  const queryNamesOne: NamesTransaction = (_sql, options) =>
    isNamedIn(options) || namespaceOf(sequelize.constructor)?.get('transaction');
  return override(sequelize, {
    query: reporting(sequelize, 'query', fix, queryNamesOne),
    transaction: reporting(sequelize, 'transaction', fix, isNamedIn),
  });
};

/** Any other may be a test's mock, which has to stay one. */
const isOfClass = (pool: object, key: string): boolean =>
  isFunction(read(pool, key)) && read(pool, key) === Object.getPrototypeOf(pool)?.[key];

/** For a driver that has no `ambient` option: reports these methods of its pool. */
export function reportingOn(
  pool: object,
  methods: readonly string[],
  namesTransaction?: NamesTransaction,
): Ambient {
  const fix = 'Query through db.client, which can stand in for the pool. db.outside() says that it is meant.';
  function hook(): () => void {
    const keys = methods.filter((key) => Object.isExtensible(pool) && isOfClass(pool, key));
    const members = keys.map((key) => [key, reporting(pool, key, fix, namesTransaction)]);
    return override(pool, Object.fromEntries(members));
  }
  return { orm: pool, joins: false, hold: () => hold(pool, false, hook) };
}
