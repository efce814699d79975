import { LRUCache } from 'lru-cache';
import type { Subject } from '../index.js';
import { isThenable, refuse } from '../util/promises.js';
import { classOf, isFunction, isObject, type Fn } from '../util/reflect.js';
import type { Backend, KeyFunction } from './cache.js';
import { byIdentity, keyOf } from './key.js';

/** One receiver's entries, by arguments. */
type Table = Map<unknown, Entry>;

interface Entry {
  readonly table: Table;
  readonly slot: unknown;
  readonly method: string;
  /** Another method's entry for the same receiver and arguments, so that `delete` finds them all. */
  sibling: Entry | undefined;
  /** Running: the method has not returned yet. Pending: its promise has not settled. */
  state: 'running' | 'pending' | 'kept';
  result: unknown;
  expires: number;
}

/** Stands for the receiver where there is none, or where `key` replaces it. */
const NOBODY = {};

/** A lone primitive is its own slot, which saves building and hashing a text. Every text starts with `[` or `#`. */
function slotOf(values: readonly unknown[]): unknown {
  const value = values[0];
  const isPlain =
    typeof value === 'string'
      ? value[0] !== '[' && value[0] !== '#'
      : !isObject(value) && !Object.is(value, -0);
  return isPlain && values.length === 1 ? value : keyOf(values, byIdentity);
}

/** Instances of one class share their methods, even if each was decorated or wrapped by itself. */
function methodOf({ owner, key, kind }: Subject): string {
  const type = isFunction(owner) ? owner : classOf(Object.getPrototypeOf(owner) ?? NOBODY);
  return keyOf([byIdentity(type && type.name !== 'Object' ? type : owner), key, kind], byIdentity);
}

function find(table: Table | undefined, slot: unknown, method: string): Entry | undefined {
  let entry = table?.get(slot);
  while (entry && entry.method !== method) entry = entry.sibling;
  return entry;
}

function unlink(entry: Entry): void {
  const { table, slot, sibling } = entry;
  let previous = table.get(slot);
  if (previous === entry) {
    if (sibling) table.set(slot, sibling);
    else table.delete(slot);
    return;
  }
  while (previous && previous.sibling !== entry) previous = previous.sibling;
  if (previous) previous.sibling = sibling;
}

/** Keeps results in this process. Nothing in it holds a receiver. */
export function inMemory(max: number, ttl: number | undefined, key: KeyFunction | undefined): Backend {
  let tables = new WeakMap<object, Table>();
  const recent = new LRUCache<Entry, Entry>({ max, dispose: unlink });

  function drop(entry: Entry): void {
    if (!recent.delete(entry)) unlink(entry);
  }

  function run(holder: object, slot: unknown, method: string, call: () => unknown): unknown {
    const home = tables;
    const table = home.get(holder) ?? new Map();
    const entry: Entry = {
      table,
      slot,
      method,
      sibling: table.get(slot),
      state: 'running',
      result: undefined,
      expires: 0,
    };
    home.set(holder, table.set(slot, entry));

    function keep<T>(result: T): T {
      // Deleted or cleared meanwhile: the result may be stale.
      if (home !== tables || find(table, slot, method) !== entry) return result;
      entry.state = 'kept';
      entry.expires = ttl ? Date.now() + ttl : 0;
      recent.set(entry, entry);
      return result;
    }
    function discard(error: unknown): never {
      unlink(entry);
      throw error;
    }

    let result: unknown;
    try {
      result = call();
    } catch (error) {
      discard(error);
    }
    if (!isThenable(result)) return keep((entry.result = result));
    entry.state = 'pending';
    return (entry.result = Promise.resolve(result).then(keep, discard));
  }

  const holderOf = (receiver: unknown): object => (key || !isObject(receiver) ? NOBODY : receiver);
  const slotFor = (receiver: unknown, args: unknown[], subject: Subject): unknown =>
    slotOf(key ? [key(args, subject, receiver)] : isObject(receiver) ? args : [receiver, args]);

  return {
    wrap(next: Fn, subject: Subject): Fn {
      const method = methodOf(subject);
      return function (this: unknown, ...args: unknown[]): unknown {
        let slot: unknown;
        try {
          slot = slotFor(this, args, subject);
        } catch (error) {
          return refuse(error, this, subject.key);
        }
        const holder = holderOf(this);
        const entry = find(tables.get(holder), slot, method);
        if (entry?.state === 'running') return Reflect.apply(next, this, args);
        if (entry && (!entry.expires || Date.now() < entry.expires)) {
          recent.get(entry);
          return entry.result;
        }
        if (entry) drop(entry);
        return run(holder, slot, method, () => Reflect.apply(next, this, args));
      };
    },

    delete(receiver, args, subjects): void {
      const table = tables.get(holderOf(receiver));
      for (const slot of subjects.map((subject) => slotFor(receiver, args, subject))) {
        for (let entry; (entry = table?.get(slot));) drop(entry);
      }
    },

    clear(): void {
      recent.clear();
      tables = new WeakMap();
    },
  };
}
