import type { Kind, Subject } from '../types.js';
import {
  classOf,
  findProperty,
  isClass,
  isFunction,
  isKey,
  isObject,
  isUniversal,
  keysOf,
  read,
  type Key,
} from '../util/reflect.js';
import { didYouMean, memberName, show } from '../util/text.js';
import { fail } from './errors.js';
import type { Part, Place } from './state.js';

const PARTS: readonly Part[] = ['value', 'get', 'set'];

const kindOf = ({ holder, part }: Place): Kind =>
  part !== 'value' ? part : isFunction(holder) && !classOf(holder) ? 'static' : 'method';

const showKinds = (places: Place[]): string => places.map((place) => show(kindOf(place))).join(' or ');

export function subjectOf(place: Place): Subject {
  const { holder, key } = place;
  const owner = classOf(holder) ?? holder;
  return Object.freeze({ owner, key, kind: kindOf(place), name: memberName(owner, key) });
}

/** All that `key` can mean on these holders. */
function meanings(holders: object[], key: Key): Place[] {
  const places: Place[] = [];
  const universal: Place[] = [];
  for (const holder of holders) {
    // Only a Proxy answers for a key that has no property.
    const property = findProperty(holder, key) ?? { value: read(holder, key) };
    for (const part of PARTS) {
      const fn = read(property, part);
      if (!isFunction(fn) || key === 'constructor') continue;
      (holders.length > 1 && isUniversal(fn, key) ? universal : places).push({ holder, key, part });
    }
  }
  // That every class has `call` and `toString` does not make a method of that name ambiguous.
  return places.length ? places : universal.slice(0, 1);
}

/** Reads `[owner, key, kind?]`, or says why it names no single method or accessor. */
export function locate(target: unknown): Place {
  const [owner, key, kind]: unknown[] = Array.isArray(target) ? target : [];
  if (!isObject(owner) || !isKey(key)) {
    const mend = owner === undefined && key ? 'Is there a circular import?' : "Write [Class, 'method'].";
    fail(
      'INVALID_TARGET',
      'Target',
      `expected [class or object, string or symbol], got ${show(target)}. ${mend}`,
    );
  }

  const holders: object[] = isFunction(owner) && owner.prototype ? [owner.prototype, owner] : [owner];
  const places = meanings(holders, key);
  const place = kind === undefined ? places[0] : places.find((found) => kindOf(found) === kind);
  if (place && (kind || places.length === 1)) {
    if (!isClass(findProperty(place.holder, key)?.value)) return place;
    fail('INVALID_TARGET', memberName(owner, key), 'it is a class. Target one of its methods.');
  }

  const name = memberName(owner, key);
  if (place) fail('AMBIGUOUS_TARGET', name, `the key means two things. Add the kind: ${showKinds(places)}.`);
  if (places.length)
    fail('INVALID_TARGET', name, `it is no ${show(kind)}. Use the kind ${showKinds(places)}.`);
  const mend =
    didYouMean(key, holders.flatMap(keysOf)) ||
    (isFunction(owner) || classOf(owner)
      ? 'If it is an instance field or abstract, target an instance.'
      : 'Name a method, getter or setter.');
  return fail('INVALID_TARGET', name, `no such method or accessor. ${mend}`.trim());
}
