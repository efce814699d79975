import { showing } from '../container/index.js';
import { fail } from '../errors/index.js';
import { exportAt } from '../seams/index.js';
import {
  classOf,
  didYouMean,
  findProperty,
  isClass,
  isFunction,
  isKey,
  isObject,
  isUniversal,
  keysOf,
  memberName,
  read,
  show,
  type Key,
} from '../util/index.js';
import { FIELDS, kindOf, type Target } from './target.js';

const showKinds = (targets: Target[]): string => targets.map((target) => show(kindOf(target))).join(' or ');

/** A class stands for its prototype and for itself. */
export const holdersOf = (owner: object): object[] =>
  isFunction(owner) && owner.prototype ? [owner.prototype, owner] : [owner];

/** All that `[owner, key]` can mean. */
export function meanings(owner: object, key: Key): Target[] {
  const holders = holdersOf(owner);
  const targets: Target[] = [];
  const universal: Target[] = [];
  for (const holder of holders) {
    // Only a Proxy answers for a key that has no property.
    const descriptor = findProperty(showing(holder, key), key) ?? { value: read(holder, key) };
    for (const field of FIELDS) {
      const fn = read(descriptor, field);
      if (!isFunction(fn) || key === 'constructor') continue;
      (holders.length > 1 && isUniversal(fn, key) ? universal : targets).push({ holder, key, field });
    }
  }
  // That every class has `call` and `toString` does not make a method of that name ambiguous.
  return targets.length ? targets : universal.slice(0, 1);
}

/** Reads `[owner, key, kind?]`, or says why it names no single method or accessor. */
export function parseTarget(written: unknown): Target {
  const [owner, key, kind]: unknown[] = Array.isArray(written) ? written : [];
  if (!isObject(owner) || !isKey(key)) {
    const fix = owner === undefined && key ? 'Is there a circular import?' : "Write [Class, 'method'].";
    fail(
      'INVALID_TARGET',
      'Target',
      `expected [class or object, string or symbol], got ${show(written)}. ${fix}`,
    );
  }

  const exported = (kind ?? 'method') === 'method' && exportAt(owner, key);
  if (exported) return exported;

  const targets = meanings(owner, key);
  const target = kind === undefined ? targets[0] : targets.find((each) => kindOf(each) === kind);
  if (target && (kind || targets.length === 1)) {
    if (!isClass(findProperty(target.holder, key)?.value)) return target;
    fail('INVALID_TARGET', memberName(owner, key), 'it is a class. Target one of its methods.');
  }

  const name = memberName(owner, key);
  if (target)
    fail('AMBIGUOUS_TARGET', name, `the key means two things. Add the kind: ${showKinds(targets)}.`);
  if (targets.length)
    fail('INVALID_TARGET', name, `it is no ${show(kind)}. Use the kind ${showKinds(targets)}.`);
  const fix =
    isFunction(owner) || classOf(owner)
      ? 'If it is an instance field, target an instance. If it is abstract, bind its class in the container.'
      : 'Name a method, getter or setter.';
  // An abstract `find` is no misspelt `bind`.
  const keys = holdersOf(owner)
    .flatMap(keysOf)
    .filter((each) => !(each in Function.prototype));
  return fail('INVALID_TARGET', name, `no such method or accessor. ${fix} ${didYouMean(key, keys)}`.trim());
}

/** Whether this is an array of targets. An array followed by a key is one target, whose owner is that array. */
export const isGroup = (written: unknown): written is readonly unknown[] =>
  Array.isArray(written) && Array.isArray(written[0]) && !isKey(written[1]);

/** Reads one target, or an array of them. */
export function parseTargets(written: unknown): Target[] {
  if (Array.isArray(written) && !written.length) {
    fail(
      'INVALID_TARGET',
      'Target',
      "the array is empty. Write [Class, 'method'], or pass an array of those.",
    );
  }
  return Array.from(isGroup(written) ? written : [written], parseTarget);
}
