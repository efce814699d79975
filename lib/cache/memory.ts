import { DecoratorError, type Subject } from '../index.js';
import { isThenable, refuse } from '../util/promises.js';
import { classOf, isFunction, isGenerator, isObject, type Fn } from '../util/reflect.js';
import { realObject } from '../util/views.js';
import type { Backend, KeyFunction } from './cache.js';
import { byIdentity, keyOf } from './key.js';
import { Recent, type Used } from './recent.js';
import { callKeyOf, isSameKey, slotOf, type CallKey } from './slot.js';

/** One receiver's entries, by slot. */
type Table = Map<unknown, Entry>;

interface Entry extends Used {
  readonly table: Table;
  readonly slot: unknown;
  readonly key: CallKey;
  readonly method: string;
  /** The slot's next entry. Every method's entry for a key is there, so that `delete` finds them all. */
  sibling: Entry | undefined;
  /** Running: the method has not returned yet. Pending: its promise has not settled. */
  state: 'running' | 'pending' | 'kept';
  result: unknown;
  expires: number;
}

/** Stands for the receiver where there is none, or where `key` replaces it. */
const NOBODY = {};

/** Instances of one class share their methods, even if each was decorated or wrapped by itself. */
function methodOf({ owner, key, kind }: Subject): string {
  const type = isFunction(owner) ? owner : classOf(Object.getPrototypeOf(owner) ?? NOBODY);
  return keyOf([byIdentity(type && type.name !== 'Object' ? type : owner), key, kind], byIdentity);
}

function find(table: Table | undefined, slot: unknown, key: CallKey, method: string): Entry | undefined {
  let entry = table?.get(slot);
  while (entry && !(entry.method === method && isSameKey(entry.key, key))) entry = entry.sibling;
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

function refuseGenerator(result: unknown, { name }: Subject): unknown {
  if (!isGenerator(result)) return result;
  const problem = 'a cached generator would be used up by its first caller. Return an array instead.';
  throw new DecoratorError('INVALID_TARGET', `${name}: ${problem}`);
}

/** Keeps results in this process. Nothing in it holds a receiver. */
export function inMemory(max: number, ttl: number | undefined, customKey: KeyFunction | undefined): Backend {
  let tables = new WeakMap<object, Table>();
  const recent = new Recent(max, unlink);

  function drop(entry: Entry): void {
    if (!recent.delete(entry)) unlink(entry);
  }

  /** Drops every method's entry for a key. */
  function dropAll(table: Table | undefined, key: CallKey): void {
    for (let entry = table?.get(slotOf(key)); entry; entry = entry.sibling) {
      if (isSameKey(entry.key, key)) drop(entry);
    }
  }

  function run(holder: object, slot: unknown, key: CallKey, method: string, call: () => unknown): unknown {
    const home = tables;
    const table = home.get(holder) ?? new Map();
    const entry: Entry = {
      table,
      slot,
      key,
      method,
      sibling: table.get(slot),
      state: 'running',
      result: undefined,
      expires: 0,
      usedAt: 0,
    };
    home.set(holder, table.set(slot, entry));

    function keep<T>(result: T): T {
      // Deleted or cleared meanwhile: the result may be stale.
      if (home !== tables || find(table, slot, key, method) !== entry) return result;
      entry.state = 'kept';
      entry.expires = ttl ? Date.now() + ttl : 0;
      recent.add(entry);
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

  const holderOf = (receiver: unknown): object => (customKey || !isObject(receiver) ? NOBODY : receiver);
  const keyFor = (receiver: unknown, args: unknown[], subject?: Subject): CallKey =>
    callKeyOf(
      customKey ? [customKey(args, subject, receiver)] : isObject(receiver) ? args : [receiver, args],
    );

  return {
    wrap(next: Fn, subject: Subject): Fn {
      const method = methodOf(subject);
      return function (this: unknown, ...args: unknown[]): unknown {
        let key: CallKey;
        try {
          key = keyFor(this, args, subject);
        } catch (error) {
          return refuse(error, this, subject.key);
        }
        const holder = holderOf(this);
        const slot = slotOf(key);
        const entry = find(tables.get(holder), slot, key, method);
        if (entry?.state === 'running') return Reflect.apply(next, this, args);
        if (entry && (!entry.expires || Date.now() < entry.expires)) {
          if (entry.state === 'kept') recent.use(entry);
          return entry.result;
        }
        if (entry) drop(entry);
        return run(holder, slot, key, method, () =>
          refuseGenerator(Reflect.apply(next, this, args), subject),
        );
      };
    },

    delete(receiver, args, subjects): void {
      const real = realObject(receiver);
      const keys = customKey ? subjects.map((subject) => keyFor(real, args, subject)) : [keyFor(real, args)];
      // A view's methods run on the real object, but `decorate()` may have had the view as its receiver.
      for (const each of new Set([real, receiver])) {
        const table = tables.get(holderOf(each));
        for (const key of keys) dropAll(table, key);
      }
    },

    clear(): void {
      recent.clear();
      tables = new WeakMap();
    },
  };
}
