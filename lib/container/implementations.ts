// An abstract method leaves no trace at run time. It shows only in a class that its own class is bound to.

import { obtain, processWide, type Class, type Key } from '../util/index.js';

/** By a class's prototype, itself and those of all classes that it was ever bound to, also before a `reset()`. */
const implementations = processWide('implementations', new WeakMap<object, object[]>());

export function noteImplementation({ prototype }: Class, implementation: Class): void {
  if (!prototype) return;
  const known = obtain(implementations, prototype, () => [prototype]);
  if (!known.includes(implementation.prototype)) known.push(implementation.prototype);
}

/** Where a member of `holder` can be seen: there, or if it is abstract, in a class that implements it. */
export const showing = (holder: object, key: Key): object =>
  implementations.get(holder)?.find((each) => key in each) ?? holder;
