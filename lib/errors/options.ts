import { didYouMean, isFunction, isKey, isObject, show } from '../util/index.js';
import { fail } from './error.js';

/** A test of an option's value, and what passes it in words. */
export type Rule = readonly [test: (value: unknown) => boolean, expected: string];

export const A_BOOLEAN: Rule = [(value) => typeof value === 'boolean', 'a boolean'];
export const A_FUNCTION: Rule = [isFunction, 'a function'];
export const METHOD_NAMES: Rule = [
  (value) => Array.isArray(value) && value.every(isKey),
  'an array of method names',
];

/** What is wrong with an options object, as a message. `undefined` means "not given" throughout. */
export function faultIn(options: unknown, rules: Record<string, Rule>): string | undefined {
  const names = Object.keys(rules);
  const fix = `Pass { ${names.join(', ')} }.`;
  if (!isObject(options) || isFunction(options)) return `expected options, got ${show(options)}. ${fix}`;
  for (const [name, value] of Object.entries(options)) {
    if (!names.includes(name)) return `there is no option \`${name}\`. ${didYouMean(name, names)}${fix}`;
    const [test, expected] = rules[name]!;
    if (value !== undefined && !test(value)) return `\`${name}\` must be ${expected}, got ${show(value)}.`;
  }
  return undefined;
}

export function checkOptions(subject: string, options: unknown, rules: Record<string, Rule>): void {
  const fault = faultIn(options, rules);
  if (fault) fail('INVALID_ARGUMENT', subject, fault);
}
