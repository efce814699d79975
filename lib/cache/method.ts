import { labelOf, marksOf } from '../chain/index.js';
import type { Subject } from '../index.js';
import { guardFinderFor } from '../install/index.js';
import { realObject } from '../seams/index.js';
import { classOf, isFunction, isObject, isString, type Fn } from '../util/index.js';
import { idOf } from './key/in-memory.js';
import type { Settings } from './settings.js';
import type { Removal } from './writes.js';

/** Memory, or a store. A removal may run later, so it is prepared with the keys and the store of the moment. */
export interface Backend {
  wrap(method: Method): Fn;
  /** Takes the values that the keys are made of. */
  prepareDelete(lists: unknown[][], receivers: unknown[]): Removal;
  /** Without tags, it clears. */
  prepareInvalidate(tags: readonly string[] | undefined): Removal;
}

/** The prototype of the class that made an object. A plain object has none. */
function classPrototypeOf(object: object): object | undefined {
  const prototype: object | null = Object.getPrototypeOf(object);
  if (!prototype) return undefined;
  const type = classOf(prototype);
  if (!type) return classPrototypeOf(prototype);
  return type.name === 'Object' ? undefined : prototype;
}

/**
 * What stands for a receiver's class: receivers share results only if this is the same. It is the class's
 * prototype for an instance. A class, as the receiver of its statics, and a plain object stand for themselves.
 */
export const classKeyOf = (receiver: object): object =>
  (!isFunction(receiver) && classPrototypeOf(receiver)) || realObject(receiver);

/** Instances of one class share their methods, even if each was decorated or wrapped by itself. */
function ownerKeyOf(owner: object): object {
  const type = isFunction(owner) ? owner : classOf(Object.getPrototypeOf(owner) ?? {});
  return type && type.name !== 'Object' ? type : owner;
}

const pastGuard = (guard: Fn): string =>
  `${labelOf(guard)} runs after the cache, and a hit would skip it, so nothing is cached. Put the cache after it in @use or a list, or set() the cache with { priority: -1 }. If it is on an ancestor or in a view, cache a method that the guarded one calls.${marksOf(guard).checks === 'before' ? ' If it only observes, use `during` in its place.' : ''}`;

function bypassFor(next: Fn, { name }: Subject, settings: Settings): Method['isBypassed'] {
  const [findGuard, { writes }] = [guardFinderFor(next), settings];
  return (receiver) => {
    const guard = findGuard(receiver);
    if (guard !== undefined) settings.warn(name, pastGuard(guard));
    return guard !== undefined || writes.includeCaller();
  };
}

/** A method that a cache is on, with the rest of its chain. */
export class Method {
  readonly next: Fn;
  readonly subject: Subject;
  readonly settings: Settings;
  /** Whether a call must neither read the cache nor write to it. */
  readonly isBypassed: (receiver: unknown) => boolean;
  /** `next` with the cache in front of it. */
  readonly cached: Fn;
  /** Tells it from every other method in this process. It outlasts a change to the chain. */
  readonly id: string;
  /** Whether any of its runs has returned a promise. Before the first, that is not known. */
  isAsync: boolean | undefined;
  #lastPrototype: object | undefined;
  #lastId = '';

  constructor(next: Fn, subject: Subject, settings: Settings, backend: Backend) {
    const { owner, kind, key } = subject;
    this.next = next;
    this.subject = subject;
    this.id = `${idOf(ownerKeyOf(owner))} ${kind} ${isString(key) ? `.${key}` : idOf(key)}`;
    this.settings = settings;
    this.isBypassed = bypassFor(next, subject, settings);
    this.cached = backend.wrap(this);
  }

  /** The same for this method together with the receiver's class. */
  idFor(receiver: unknown): string {
    if (!isObject(receiver)) return this.id;
    // Most calls come from the same class as the last one, and skip two look-ups.
    const prototype: object | null = Object.getPrototypeOf(receiver);
    if (prototype === this.#lastPrototype) return this.#lastId;
    const classKey = classKeyOf(receiver);
    const id = `${idOf(classKey)} ${this.id}`;
    if (classKey === prototype) {
      this.#lastPrototype = classKey;
      this.#lastId = id;
    }
    return id;
  }
}
