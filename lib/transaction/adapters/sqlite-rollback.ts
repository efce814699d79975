// After some errors SQLite rolls back by itself, and then commits each statement alone. A statement that was
// prepared long ago does not pass through `current()`, so its class is where such an error can be seen.

import { processWide } from '../../seams/index.js';
import type { Fn } from '../../util/index.js';
import { has } from './shape.js';

/** Each open transaction's listener. It may throw a better error. */
export const onFailure: Set<(error: unknown) => void> = processWide('sqlite listeners', new Set());

const watchedDatabases = processWide('sqlite databases', new WeakSet<object>());
const watchedMethods = processWide('sqlite methods', new WeakSet<Fn>());

function watchMethod(holder: any, key: string): void {
  const original: Fn = holder[key];
  if (!has(holder, key) || watchedMethods.has(original)) return;
  holder[key] = function (this: unknown, ...args: unknown[]): unknown {
    try {
      return original.apply(this, args);
    } catch (error) {
      for (const listener of onFailure) listener(error);
      throw error;
    }
  };
  watchedMethods.add(holder[key]);
}

/** From now on, `onFailure` hears of each statement of this database that fails. */
export function watchStatements(db: any): void {
  if (watchedDatabases.has(db)) return;
  const prototype = Object.getPrototypeOf(db.prepare('SELECT 1'));
  for (const key of ['run', 'get', 'all']) watchMethod(prototype, key);
  watchMethod(db, 'exec');
  watchedDatabases.add(db);
}
