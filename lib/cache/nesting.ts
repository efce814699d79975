// A method that calls itself with the same arguments must not wait for its own run, and one that writes must not
// read the cache that it is about to evict. After an `await`, only an AsyncLocalStorage can tell such calls from others.

import type { AsyncLocalStorage } from 'node:async_hooks';
import { processWide } from '../seams/index.js';
import { apply, type Fn } from '../util/index.js';

/** `evicts` and its cache may come from two copies of the package. So this is shared, and `outer` is public. */
const record = processWide<{ storage?: AsyncLocalStorage<Nesting>; count: number }>('nestings', { count: 0 });

/** Before Node 24, a storage that is in use slows every `await` in the process. */
function pause(): void {
  try {
    record.storage?.disable();
  } catch {
    // Not every runtime implements it.
  }
}

/** Whether the current code is inside any of these, which are followed. */
export function isInside(nestings: ReadonlySet<Nesting>): boolean {
  for (let each = record.storage?.getStore(); each; each = each.outer) if (nestings.has(each)) return true;
  return false;
}

/** Knows whether the current code is inside one call. It holds nothing else, since sockets and timers keep it. */
export class Nesting {
  outer: Nesting | undefined;
  isFollowed = false;
  #isOnStack = false;

  /** From now until `end()`, follows what it enters through each `await`, if the runtime can. */
  follow(): void {
    if (this.isFollowed) return;
    // It is not imported, since the cache also runs in browsers.
    const hooks = record.storage ? undefined : globalThis.process?.getBuiltinModule?.('node:async_hooks');
    if (hooks) record.storage = new hooks.AsyncLocalStorage();
    if (!record.storage) return;
    this.outer = record.storage.getStore();
    this.isFollowed = true;
    record.count++;
  }

  enter(method: Fn, receiver: unknown, args: unknown[]): unknown {
    this.#isOnStack = true;
    try {
      return this.isFollowed
        ? record.storage!.run(this, apply, method, receiver, args)
        : apply(method, receiver, args);
    } finally {
      this.#isOnStack = false;
    }
  }

  end(): void {
    this.outer = undefined;
    if (this.isFollowed && !--record.count) pause();
    this.isFollowed = false;
  }

  get isCurrent(): boolean {
    return this.#isOnStack || isInside(new Set([this]));
  }
}
