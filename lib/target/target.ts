import { classOf, isFunction, memberName, type Fn, type Key } from '../util/index.js';

export type Kind = 'method' | 'static' | 'get' | 'set';

/** What is decorated. */
export interface Subject {
  /** The class or object on which the decorator was set. */
  readonly owner: object;
  readonly key: string | symbol;
  readonly kind: Kind;
  /** Such as `'Person.makeFullName'`. */
  readonly name: string;
}

/** The field of a property descriptor that holds a function. */
export type Field = 'value' | 'get' | 'set';

export const FIELDS: readonly Field[] = ['value', 'get', 'set'];

/** What `[owner, key, kind]` names: one function of one property. */
export interface Target {
  /** The object on which the property is, or would be: the class's prototype for a method, else the owner. */
  readonly holder: object;
  readonly key: Key;
  readonly field: Field;
}

export type Descriptor = Partial<Record<Field, Fn>> & { configurable?: boolean; enumerable?: boolean };

export const ownDescriptor = ({ holder, key }: Target): Descriptor | undefined =>
  Object.getOwnPropertyDescriptor(holder, key);

/** What stands in the target's property now, unless it is inherited. */
export const ownFunction = (target: Target): Fn | undefined => ownDescriptor(target)?.[target.field];

export const isSameTarget = (a: Target, b: Target): boolean =>
  a.holder === b.holder && a.key === b.key && a.field === b.field;

export const kindOf = ({ holder, field }: Target): Kind =>
  field !== 'value' ? field : isFunction(holder) && !classOf(holder) ? 'static' : 'method';

/** The target as decorators, listeners and messages see it. */
export function subjectOf(target: Target): Subject {
  const { holder, key } = target;
  const owner = classOf(holder) ?? holder;
  return Object.freeze({ owner, key, kind: kindOf(target), name: memberName(owner, key) });
}
