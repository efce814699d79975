import type { Subject } from '../../index.js';
import { realObject } from '../../seams/index.js';
import { isFunction, isObject, nameOf, obtain } from '../../util/index.js';
import { classKeyOf } from '../method.js';
import { invalid } from '../options.js';
import type { Settings } from '../settings.js';

/** The names under which an entry may hold a call's result. */
export interface Fields {
  /** It has the key in it, since a store that folds letter case or accents gives several keys one entry. */
  ofKey(id: string): string;
  /** The name that the first release wrote, if a result under it can only be this class's. */
  readonly original: string | undefined;
}

function receiverNameOf(receiver: unknown): string {
  if (!isObject(receiver)) return 'nothing';
  return isFunction(receiver) ? `class ${nameOf(receiver)}` : nameOf(classKeyOf(receiver));
}

function isOwnerClass(receiver: unknown, { owner }: Subject): boolean {
  if (!isObject(receiver)) return false;
  const classKey = classKeyOf(receiver);
  return classKey === classKeyOf(owner) || (isFunction(owner) && classKey === owner.prototype);
}

/** An object's own primitive properties. No getter runs. */
function primitivesOf(object: object): Map<string, unknown> {
  const properties = Object.entries(Object.getOwnPropertyDescriptors(object));
  return new Map(properties.flatMap(([name, { value }]) => (isObject(value) ? [] : [[name, value]])));
}

/** A store knows a receiver by the name of its class alone. This sees to it that none gets another's results. */
export class Receivers {
  readonly #meanings = new Map<string, string>();
  readonly #seen = new WeakSet<object>();
  /** Those of each class's first receiver, or `null` once another has differed. */
  readonly #primitives = new WeakMap<object, Map<string, unknown> | null>();

  /** Whether all receivers of its class so far may share. Each counts as it was at its first call. */
  areAlike(receiver: unknown, settings: Settings): boolean {
    if (settings.key || !isObject(receiver)) return true;
    const [real, type] = [realObject(receiver), classKeyOf(receiver)];
    const first = obtain(this.#primitives, type, () => primitivesOf(real));
    if (first === null || this.#seen.has(real)) return first !== null;
    this.#seen.add(real);
    const own = primitivesOf(real);
    const name = [...first.keys(), ...own.keys()].find((each) => !Object.is(first.get(each), own.get(each)));
    if (name === undefined) return true;
    this.#primitives.set(type, null);
    const problem = `two instances differ in \`${name}\`, and a store would give one the other's results, so none is cached. Give a \`key\`, such as (args, { instance }) => [instance.${name}, args], or (args) => args if they are to share.`;
    settings.warn(nameOf(real), problem);
    return false;
  }

  /** Throws for the second class, plain object or function of one name. `meaning` is what tells them apart. */
  fieldsOf(subject: Subject, receiver: unknown, meaning: string): Fields {
    const original = `${subject.kind} ${subject.name}`;
    const name = `${original} on ${receiverNameOf(receiver)}`;
    if (obtain(this.#meanings, name, () => meaning) !== meaning) {
      const problem = `a store tells results apart by name, and this cache already serves another '${name}'. Rename one class or function, or give each a cache and a \`name\` of its own.`;
      invalid(problem, subject.name);
    }
    return {
      ofKey: (id) => `${name} at ${id}`,
      original: isOwnerClass(receiver, subject) ? original : undefined,
    };
  }
}
