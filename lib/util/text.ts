import { isFunction, isObject, isString, type Key } from './reflect.js';

/** A value as a message shows it. Of an array, only the top level. */
export function show(value: unknown, nested = false): string {
  if (isString(value)) return `'${value}'`;
  if (isFunction(value)) return value.name || 'a function';
  if (Array.isArray(value) && !nested) return `[${value.map((item) => show(item, true)).join(', ')}]`;
  return isObject(value) ? 'an object' : String(value);
}

/** The name of a class, or of an object's class. */
export const nameOf = (owner: object): string =>
  (isFunction(owner) ? owner : (owner.constructor ?? Object)).name || 'anonymous';

/** `Person.makeFullName`, or `Person[Symbol.iterator]`. */
export const memberName = (owner: object, key: Key): string =>
  nameOf(owner) + (isString(key) ? `.${key}` : `[${key.description}]`);

/** The number of single-letter edits between two words. */
function distance(from: string, to: string): number {
  let row = [...Array(to.length + 1).keys()];
  for (const letter of from) {
    let left = Infinity;
    row = row.map((above, i, previous) => {
      const diagonal = (previous[i - 1] ?? Infinity) + (letter === to[i - 1] ? 0 : 1);
      return (left = Math.min(above + 1, left + 1, diagonal));
    });
  }
  return row[to.length]!;
}

/** "Did you mean ...? " if a choice is close to the word, else nothing. */
export function didYouMean(word: Key, choices: readonly Key[]): string {
  const typed = String(word).toLowerCase();
  let limit = typed.length / 3 + 1;
  let hint = '';
  for (const choice of choices.filter(isString)) {
    const edits = distance(typed, choice.toLowerCase());
    if (edits < limit && choice !== word) [limit, hint] = [edits, `Did you mean \`${choice}\`? `];
  }
  return hint;
}
