import type { AsyncLocalStorage } from 'node:async_hooks';
import { forAllFlows, outsideTransactions } from '../seams/index.js';

/** Nothing where the runtime has none. It is not imported, since the cache also runs in browsers. */
export function createStorage<T>(): AsyncLocalStorage<T> | undefined {
  const hooks = globalThis.process?.getBuiltinModule?.('node:async_hooks');
  return hooks && new hooks.AsyncLocalStorage();
}

/**
 * Starts work that outlives its caller, and so must be in none of the caller's scopes, skips and transactions.
 * The application's own async context stays: the method may read its tenant there, as `key` did.
 */
export const inBackground = <T>(work: () => T): T => forAllFlows(() => outsideTransactions(work));
