// What the arguments of `delete` stand for.

import type { Subject } from '../index.js';
import { moduleSeam, realObject } from '../seams/index.js';
import { isFunction, isObject, show } from '../util/index.js';
import { builtInOf } from './key/built-ins.js';
import { invalid } from './options.js';
import type { Settings } from './settings.js';

const PLAIN_DATA =
  'the first argument is plain data, not an instance, a class or a function. Write delete(instance, ...args). If a method is called on such data, give the cache a `key`.';

/** Whether an object has nothing that a cache could be on, and so is probably meant as an argument. */
const isPlainData = (value: object): boolean =>
  ['Object', 'Null', 'Array', 'Date'].includes(builtInOf(value)) &&
  Object.values(Object.getOwnPropertyDescriptors(value)).every(
    (each) => !each.get && !isFunction(each.value),
  );

/** The receivers that the first argument of `delete` stands for. */
export function receiversFor(instance: unknown, settings: Settings): unknown[] {
  if (!isObject(instance ?? {}))
    invalid(`expected the instance first, got ${show(instance)}. Write delete(instance, ...args).`);
  if (!isObject(instance)) return [instance];
  const owners = moduleSeam.current?.ownersOf(instance) ?? [];
  if (owners.length) return isFunction(instance) ? [instance, ...owners] : owners;
  const real = realObject(instance);
  // A view's methods run on the real object, but `decorate()` may have had the view as its receiver.
  if (real !== instance) return settings.key ? [real] : [real, instance];
  if (!settings.key && isPlainData(instance)) settings.warn('delete()', PLAIN_DATA);
  return [instance];
}

/** `delete` has no call to take a context for `key` from, so it tries that of each method seen so far. */
export class KnownMethods {
  readonly #byName = new Map<string, Omit<Subject, 'owner'> & { owner: { deref(): object | undefined } }>();

  add({ owner, ...rest }: Subject): void {
    const held = globalThis.WeakRef ? new WeakRef(owner) : { deref: (): object => owner };
    if (!this.#byName.has(rest.name)) this.#byName.set(rest.name, { ...rest, owner: held });
  }

  subjectsFor(instance: unknown): Subject[] {
    const known = [...this.#byName.values()];
    return known.map((each) => ({ ...each, owner: each.owner.deref() ?? Object(instance) }));
  }
}
