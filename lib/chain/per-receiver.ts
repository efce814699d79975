import { isObject, type Fn } from '../util/index.js';

// What a factory returned for a receiver is kept on that receiver, in a private field that no other code
// can see. A WeakMap from receivers makes a new instance about ten times dearer: its values refer to their
// keys, which is slow work for the collector. So a WeakMap only takes what the field cannot.

/** One factory's wrappers that are not kept on their receivers. It also identifies those that are. */
type Wrappers = WeakMap<object, Fn>;

/** A list of the wrappers on one receiver. */
interface Kept {
  readonly of: Wrappers;
  readonly wrapper: Fn;
  readonly older: Kept | undefined;
  readonly length: number;
}

/** Bounds the search, and the number of outdated wrappers that a long-lived receiver holds on to. */
const MAX_LENGTH = 24;

/** A constructor that returns its argument makes a subclass add its fields to that object. */
// oxlint-disable-next-line typescript/no-extraneous-class
class Given {
  constructor(object: object) {
    return object;
  }
}

class Receiver extends Given {
  #newest: Kept | undefined;

  static find(receiver: object, of: Wrappers): Fn | undefined {
    if (!(#newest in receiver)) return undefined;
    let kept = receiver.#newest;
    while (kept !== undefined && kept.of !== of) kept = kept.older;
    return kept?.wrapper;
  }

  /** Returns false for an object that takes no field. */
  static add(object: object, of: Wrappers, wrapper: Fn): boolean {
    let receiver: Receiver;
    try {
      if (#newest in object) receiver = object;
      else if (Object.isExtensible(object)) receiver = new Receiver(object);
      else return false;
    } catch {
      return false; // A browser's `window` is extensible, yet refuses private fields.
    }
    let older = receiver.#newest;
    if (older?.length === MAX_LENGTH) {
      for (; older; older = older.older) older.of.set(object, older.wrapper);
    }
    receiver.#newest = { of, wrapper, older, length: (older?.length ?? 0) + 1 };
    return true;
  }
}

/**
 * Turns `make` into a function that runs it once for each receiver, and keeps no receiver alive.
 * `isLasting` is false for a factory that its receivers may well outlive, so that they do not keep it alive either.
 */
export function oncePerReceiver(
  isLasting: boolean,
  make: (receiver: unknown) => Fn,
): (receiver: unknown) => Fn {
  const wrappers: Wrappers = new WeakMap();
  let detached: Fn | undefined;

  function makeFor(receiver: object): Fn {
    const wrapper = make(receiver);
    if (!isLasting || !Receiver.add(receiver, wrappers, wrapper)) wrappers.set(receiver, wrapper);
    return wrapper;
  }

  return (receiver) => {
    if (isObject(receiver))
      return Receiver.find(receiver, wrappers) ?? wrappers.get(receiver) ?? makeFor(receiver);
    // Calls without a receiver count as one; a primitive has no identity to keep anything by.
    return receiver === undefined ? (detached ??= make(receiver)) : make(receiver);
  };
}
