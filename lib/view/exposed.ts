import type { Fn, Key } from '../util/index.js';

/** What a view hands out in place of one method. */
export interface Exposed {
  readonly key: Key;
  readonly method: Fn;
  /** Runs the decorators, and then the method. */
  readonly call: Fn;
  /** `call`, with the method's properties if it has any. */
  readonly fn: Fn;
}
