import type { Subject } from '../../index.js';
import { isFunction, isObject, nameOf } from '../../util/index.js';
import { classKeyOf } from '../method.js';
import { invalid } from '../options.js';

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

/** A store knows methods and classes by name alone. This sees to it that one name means one of them. */
export class FieldNames {
  readonly #meanings = new Map<string, string>();

  /** Throws for the second class, plain object or function of one name. `meaning` is what tells them apart. */
  of(subject: Subject, receiver: unknown, meaning: string): Fields {
    const original = `${subject.kind} ${subject.name}`;
    const name = `${original} on ${receiverNameOf(receiver)}`;
    if (!this.#meanings.has(name)) this.#meanings.set(name, meaning);
    if (this.#meanings.get(name) !== meaning) {
      const problem = `a store tells results apart by name, and this cache already serves another '${name}'. Rename one class or function, or give each a cache and a \`name\` of its own.`;
      invalid(problem, subject.name);
    }
    return {
      ofKey: (id) => `${name} at ${id}`,
      original: isOwnerClass(receiver, subject) ? original : undefined,
    };
  }
}
