import { isObject, OnObject, type Fn } from '../util/index.js';

// What a factory returned for a receiver is kept on that receiver, in a private field that no other code can see.
// A WeakMap from receivers makes a new instance about ten times dearer: its values refer to their keys, which is
// slow work for the collector. But it is the quicker to read. So it takes the wrappers that have proved busy,
// and those that the field cannot.

/** One factory's wrappers, as far as a WeakMap has them. It also identifies those on their receivers. */
type Wrappers = WeakMap<object, Fn>;

/** A list of the wrappers on one receiver. */
interface Kept {
  readonly of: Wrappers;
  readonly wrapper: Fn;
  readonly older: Kept | undefined;
  readonly length: number;
  uses: number;
}

/** What is in a receiver's field. */
export interface OwnWrappers {
  newest: Kept | undefined;
}

/** Bounds the search, and the number of outdated wrappers that a long-lived receiver holds on to. */
const MAX_LENGTH = 24;
const USES_WHEN_BUSY = 100;

class Receiver extends OnObject {
  readonly #own: OwnWrappers = { newest: undefined };

  /** There are none for an object that takes no field. */
  static ownWrappersOf(object: object): OwnWrappers | undefined {
    if (#own in object) return object.#own;
    try {
      return Object.isExtensible(object) ? new Receiver(object).#own : undefined;
    } catch {
      return undefined; // A browser's `window` is extensible, yet refuses private fields.
    }
  }
}

function find(own: OwnWrappers, receiver: object, of: Wrappers): Fn | undefined {
  let kept = own.newest;
  while (kept !== undefined && kept.of !== of) kept = kept.older;
  if (kept !== undefined && ++kept.uses === USES_WHEN_BUSY) of.set(receiver, kept.wrapper);
  return kept?.wrapper;
}

function keep(own: OwnWrappers, receiver: object, of: Wrappers, wrapper: Fn): void {
  let older = own.newest;
  if (older?.length === MAX_LENGTH) {
    for (; older; older = older.older) older.of.set(receiver, older.wrapper);
  }
  own.newest = { of, wrapper, older, length: (older?.length ?? 0) + 1, uses: 0 };
}

/** Gives a receiver's wrapper. A link passes `own` to the one inside it, since looking that up is the dear part. */
export type WrapperFor = (receiver: unknown, own?: OwnWrappers) => Fn;

/**
 * Turns `make` into a function that runs it once for each receiver, and keeps no receiver alive.
 * `keepsOnReceiver` is false for a factory that its receivers may well outlive, so that they do not keep it alive either.
 */
export function oncePerReceiver(keepsOnReceiver: boolean, make: WrapperFor): WrapperFor {
  const wrappers: Wrappers = new WeakMap();
  let onNothing: Fn | undefined;
  let onNull: Fn | undefined;

  function findOrMake(receiver: unknown, known: OwnWrappers | undefined): Fn {
    if (receiver === undefined) return (onNothing ??= make(receiver));
    if (receiver === null) return (onNull ??= make(receiver));
    if (!isObject(receiver)) return make(receiver); // A primitive has no identity to keep anything by.
    const own = keepsOnReceiver ? (known ?? Receiver.ownWrappersOf(receiver)) : undefined;
    const found = own && find(own, receiver, wrappers);
    if (found) return found;
    const wrapper = make(receiver, own);
    if (own) keep(own, receiver, wrappers, wrapper);
    else wrappers.set(receiver, wrapper);
    return wrapper;
  }

  return (receiver, own) => wrappers.get(receiver as object) ?? findOrMake(receiver, own);
}
