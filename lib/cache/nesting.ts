// A method that calls itself with the same arguments must not wait for its own run. After an `await`, only
// an AsyncLocalStorage can tell such a call from another caller's.

import type { AsyncLocalStorage } from 'node:async_hooks';
import { apply, type Fn } from '../util/index.js';
import { createStorage } from './background.js';

/** How long callers wait for a run that is not followed, in milliseconds, before that is reported. */
export const SUSPICIOUS_WAIT = 10_000;

let storage: AsyncLocalStorage<Nesting | undefined> | undefined;
let followed = 0;

/** Before Node 24, a storage that is in use slows every `await` in the process. */
function pause(): void {
  try {
    storage?.disable();
  } catch {
    // Not every runtime implements it.
  }
}

/** Knows whether the current code is inside one run. It holds nothing else, since sockets and timers keep it. */
export class Nesting {
  #outer: Nesting | undefined;
  #isOnStack = false;
  #isFollowed = false;
  #hasEnded = false;
  #alarm: ReturnType<typeof setTimeout> | undefined;

  /** Calls the method, and if `mayAwait`, follows it through each `await` until `end()`. */
  enter(method: Fn, receiver: unknown, args: unknown[], mayAwait: boolean): unknown {
    if (mayAwait && !this.#isFollowed) this.#follow();
    this.#isOnStack = true;
    try {
      return this.#isFollowed
        ? storage!.run(this, apply, method, receiver, args)
        : apply(method, receiver, args);
    } finally {
      this.#isOnStack = false;
    }
  }

  #follow(): void {
    if (!(storage ??= createStorage())) return;
    this.#outer = storage.getStore();
    this.#isFollowed = true;
    followed++;
  }

  /** A call is about to wait for the run. If that may be the run itself, unseen, `warn` is called in time. */
  beforeWaiting(warn: () => void): void {
    if (!this.#isFollowed && !this.#hasEnded) this.#alarm ??= setTimeout(warn, SUSPICIOUS_WAIT);
  }

  end(): void {
    if (this.#alarm) clearTimeout(this.#alarm);
    this.#hasEnded = true;
    this.#outer = undefined;
    if (this.#isFollowed && !--followed) pause();
    this.#isFollowed = false;
  }

  get isCurrent(): boolean {
    for (let nesting = storage?.getStore(); nesting; nesting = nesting.#outer) {
      if (nesting === this) return true;
    }
    return this.#isOnStack;
  }
}
