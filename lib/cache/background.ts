import type { AsyncLocalStorage } from 'node:async_hooks';
import { forAllFlows, processWide } from '../util/index.js';

/** Nothing where the runtime has none. It is not imported, since the cache also runs in browsers. */
export function createStorage<T>(): AsyncLocalStorage<T> | undefined {
  const hooks = globalThis.process?.getBuiltinModule?.('node:async_hooks');
  return hooks && new hooks.AsyncLocalStorage();
}

/** Leaves the transactions of every database, also those that the cache was not told of. */
function outsideTransactions<T>(work: () => T): T {
  const unused = createStorage<unknown>();
  // `transaction/` keeps a flow's open transactions in this storage.
  const frames = unused && processWide('transaction frames', unused);
  return frames?.getStore() ? frames.run(undefined, work) : work();
}

/**
 * Starts work that outlives its caller, and so must be in none of the caller's scopes, skips and transactions.
 * The application's own async context stays: the method may read its tenant there, as `key` did.
 */
export const inBackground = <T>(work: () => T): T => forAllFlows(() => outsideTransactions(work));
