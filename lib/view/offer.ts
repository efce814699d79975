import type { Fn, Key } from '../util/index.js';

/** An offer is what a view hands out in place of one method. */
export interface Offer {
  readonly key: Key;
  readonly method: Fn;
  /** Runs the decorators, and then the method. */
  readonly call: Fn;
  /** `call`, with the method's properties if it has any. */
  readonly offered: Fn;
}
