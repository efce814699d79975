import { findProperty, isFunction, read, type Fn, type Key } from '../util/reflect.js';
import { memberName, show } from '../util/text.js';
import { compose, linkOf } from './chain.js';
import { fail } from './errors.js';
import { state, type Patch, type Place, type Target } from './state.js';
import { ordered, patchOf } from './targets.js';

/** Where a look-up starts, for a given receiver. */
type Source = (receiver: object) => object;

/** What the `reflect-metadata` package adds to `Reflect`, if it is loaded. */
interface MetadataApi {
  getOwnMetadataKeys?(of: object): unknown[];
  getOwnMetadata(key: unknown, of: object): unknown;
  defineMetadata(key: unknown, value: unknown, of: object): void;
}

/** Gives `fn` the name, length, own properties, kind (async or not) and metadata of the original. */
export function disguise(fn: Fn, original: Fn): Fn {
  Object.setPrototypeOf(fn, Object.getPrototypeOf(original));
  Object.defineProperties(fn, Object.getOwnPropertyDescriptors(original));
  const metadata = Reflect as unknown as MetadataApi;
  for (const key of metadata.getOwnMetadataKeys?.(original) ?? []) {
    metadata.defineMetadata(key, metadata.getOwnMetadata(key, original), fn);
  }
  return fn;
}

export function noMethodOn(receiver: object, key: Key): never {
  const problem = `the receiver has ${show(read(receiver, key))} there, not a method. Give it one.`;
  return fail('INVALID_TARGET', memberName(receiver, key), problem);
}

/** A function that finds the method or accessor anew at each call. */
export function lookUp({ key, part }: Place, source: Source): Fn {
  return {
    value(this: object, ...args: unknown[]): unknown {
      const from = source(this);
      const method = read(from, key);
      return isFunction(method) ? Reflect.apply(method, this, args) : noMethodOn(from, key);
    },
    get(this: object): unknown {
      return Reflect.get(source(this), key, this);
    },
    set(this: object, value: unknown): void {
      const from = source(this);
      if (!Reflect.set(from, key, value, this)) throw new TypeError(`${memberName(from, key)} is read-only.`);
    },
  }[part];
}

/** `lookUp`, for the end of a chain, where what it finds may be a patch of ours. */
export function handOver(target: Target, source: Source): Fn {
  const plain = lookUp(target, source);
  const { patches } = target;
  return function (this: object, ...args: unknown[]): unknown {
    if (state.watch || target.patches !== patches) {
      const patch = state.patches.get(findProperty(source(this), target.key)?.[target.part] as object);
      // Installed since this call began: its decorators have run. Else: its events have fired.
      if (patch) return Reflect.apply(patch.target === target ? patch.below : chainOf(patch), this, args);
    }
    return Reflect.apply(plain, this, args);
  };
}

export const parentOf =
  (holder: object): Source =>
  () =>
    Object.getPrototypeOf(holder);

function composePatch(patch: Patch): Fn {
  const { target } = patch;
  if (!target?.entries.length) return (patch.run = patch.below);

  const { revision } = target;
  const entries = ordered(target).filter((entry) => patchOf(target, entry) === patch);
  patch.end ??= linkOf(patch.inherited ? handOver(target, parentOf(target.holder)) : patch.below);
  const { call } = compose(patch.end, entries, target.subject);
  // A shared factory has just run, and may itself have changed the target.
  if (target.revision === revision) patch.run = call;
  return call;
}

const chainOf = (patch: Patch): Fn => patch.run ?? composePatch(patch);

/** A call after a change, or with a listener. Only the outermost patch of a decorated target reports it. */
function composeAndWatch(patch: Patch, receiver: unknown, args: unknown[]): unknown {
  const run = chainOf(patch);
  const { target } = patch;
  return state.watch && target?.entries.length && target.patches.at(-1) === patch
    ? state.watch(target.subject, run, receiver, args)
    : Reflect.apply(run, receiver, args);
}

/** A stand-in for `original`. It passes calls on to `below` until it is given a target. */
export function createPatch(original: Fn, below = original): Patch {
  function slowly(this: unknown, ...args: unknown[]): unknown {
    return composeAndWatch(patch, this, args);
  }
  // Method syntax, so that it has no `prototype` that the original lacks.
  const { method } = {
    method(this: unknown, ...args: unknown[]): unknown {
      // While `args` is only passed on, the engine makes no array of it. That can halve an idle call.
      return Reflect.apply(state.watch === undefined ? (patch.run ?? slowly) : slowly, this, args);
    },
  };
  /** A `function` may be a constructor too. `new` goes straight to it. */
  function constructible(this: unknown, ...args: unknown[]): unknown {
    if (!new.target) return Reflect.apply(method, this, args);
    return Reflect.construct(original, args, new.target === constructible ? original : new.target);
  }
  const fn = Object.hasOwn(original, 'prototype') ? constructible : method;
  const patch: Patch = { fn: disguise(fn, original), below, inherited: below !== original, run: undefined };
  state.patches.set(fn, patch);
  return patch;
}
