import { isObject, type Fn } from '../util/reflect.js';

// What a factory returned for a receiver is kept on that receiver, in a private field that no other code
// can see. A WeakMap from receivers makes a new instance about ten times dearer: its values refer to their
// keys, which is slow work for the collector. So that is only where the rest spills to.

/** One factory's wrappers that are not kept on their receivers. It also identifies those that are. */
export type Spill = WeakMap<object, Fn>;

interface Memo {
  readonly spill: Spill;
  readonly wrapper: Fn;
  readonly older: Memo | undefined;
  readonly length: number;
}

/** Bounds the search, and the number of outdated wrappers that a long-lived receiver holds on to. */
const MAX_LENGTH = 24;

/** A constructor that returns its argument makes a subclass add its fields to that object. */
// oxlint-disable-next-line typescript/no-extraneous-class
class Host {
  constructor(object: object) {
    return object;
  }
}

class Memos extends Host {
  #newest: Memo | undefined;

  static find(receiver: object, spill: Spill): Fn | undefined {
    if (!(#newest in receiver)) return undefined;
    let memo = receiver.#newest;
    while (memo && memo.spill !== spill) memo = memo.older;
    return memo?.wrapper;
  }

  /** Returns false for a receiver that takes no field. */
  static add(receiver: object, spill: Spill, wrapper: Fn): boolean {
    let host: Memos;
    try {
      if (#newest in receiver) host = receiver;
      else if (Object.isExtensible(receiver)) host = new Memos(receiver);
      else return false;
    } catch {
      return false; // A browser's `window` is extensible, yet refuses private fields.
    }
    let older = host.#newest;
    if (older?.length === MAX_LENGTH) {
      for (; older; older = older.older) older.spill.set(receiver, older.wrapper);
    }
    host.#newest = { spill, wrapper, older, length: (older?.length ?? 0) + 1 };
    return true;
  }
}

/** Turns `make` into a function that runs it once for each receiver, and keeps no receiver alive. */
export function oncePerReceiver(make: (receiver: unknown) => Fn): (receiver: unknown) => Fn {
  const spill: Spill = new WeakMap();
  let detached: Fn | undefined;

  return (receiver) => {
    // Calls without a receiver count as one; a primitive has no identity to keep anything by.
    if (!isObject(receiver)) return receiver === undefined ? (detached ??= make(receiver)) : make(receiver);
    let wrapper = Memos.find(receiver, spill) ?? spill.get(receiver);
    if (!wrapper) {
      wrapper = make(receiver);
      if (!Memos.add(receiver, spill, wrapper)) spill.set(receiver, wrapper);
    }
    return wrapper;
  };
}
