// Code that was written without the library queries the pool itself, and so goes past every transaction.

import { isFunction, read, type Fn } from '../../util/index.js';
import type { Ambient } from '../adapter.js';
import { hold, originalOf, override, reportEscape } from './hooks.js';

const FIX = 'Query through db.client, which can stand in for the pool. db.outside() says that it is meant.';

/** Any other may be a test's mock, which has to stay one. */
const isOfClass = (pool: object, key: string): boolean =>
  isFunction(read(pool, key)) && read(pool, key) === Object.getPrototypeOf(pool)?.[key];

/** Reports the first call of one of these methods in a transaction, unless its arguments name a transaction. */
export function reportingOn(
  pool: object,
  methods: readonly string[],
  namesTransaction?: (...args: any[]) => boolean,
): Ambient {
  function reporting(key: string): Fn {
    const original = originalOf(pool, key);
    return function (this: unknown, ...args: unknown[]): unknown {
      if (!namesTransaction?.(...args)) reportEscape(pool, FIX);
      return original.apply(this, args);
    };
  }
  function hook(): () => void {
    const keys = methods.filter((key) => Object.isExtensible(pool) && isOfClass(pool, key));
    return override(pool, Object.fromEntries(keys.map((key) => [key, reporting(key)])));
  }
  return { orm: pool, joins: false, hold: () => hold(pool, false, hook) };
}
