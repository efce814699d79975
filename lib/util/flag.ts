import { apply, type Fn } from './reflect.js';

/** Lets a function learn what it is being called from, as long as no `await` comes between. */
export interface Flag<T> {
  value: T;
}

/** `fn`, with the flag set to `value` while it runs. */
export const withFlag = <T>(flag: Flag<T>, value: T, fn: Fn): Fn =>
  function flagged(this: unknown, ...args: unknown[]): unknown {
    const before = flag.value;
    flag.value = value;
    try {
      return apply(fn, this, args);
    } finally {
      flag.value = before;
    }
  };
