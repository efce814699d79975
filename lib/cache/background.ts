// Work that outlives its caller. On Cloudflare's workerd, the end of a request cancels the work that it began,
// and the promises of that work never settle. `waitUntil` puts that off, for 30 seconds.

import { forAllFlows, outsideTransactions } from '../seams/index.js';

const isWorkerd = Reflect.get(globalThis, 'navigator')?.userAgent === 'Cloudflare-Workers';

// It is there only with Node.js compatibility. An import of it would fail everywhere else.
const { waitUntil }: { waitUntil?: (work: Promise<unknown>) => void } =
  (isWorkerd && globalThis.process?.getBuiltinModule?.('cloudflare:workers')) || {};

/** For how many milliseconds work is sure to go on, whatever becomes of its caller. */
export const SURE_TO_LAST = isWorkerd ? (waitUntil ? 30_000 : 0) : Infinity;

/** Keeps work going that other calls may come to wait for. */
export function keepAlive<T>(work: Promise<T>): Promise<T> {
  try {
    waitUntil?.(work.catch(() => {}));
  } catch {
    // At start-up there is no request, and so none that could end.
  }
  return work;
}

/** Starts work outside its caller's scopes and transactions. The application's own async context stays. */
export const inBackground = <T>(work: () => T): T => forAllFlows(() => outsideTransactions(work));
