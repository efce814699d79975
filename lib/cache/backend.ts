import type { Subject } from '../index.js';
import type { Fn } from '../util/index.js';
import type { Method } from './method.js';

/** Drops results. This process stops serving them at once; with a store, the promise is for the others. */
export type Removal = () => void | Promise<void>;

/** Where results are kept: in memory, or in a store. */
export interface Backend {
  wrap(method: Method): Fn;
  /** Takes the key now, since the arguments may change before a transaction ends. */
  prepareDelete(receiver: unknown, args: unknown[], subjects: Subject[]): Removal;
  invalidate(tags: readonly string[]): void | Promise<void>;
  clear(): void | Promise<void>;
}
