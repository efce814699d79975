// Mistakes that users make, each with the words that the compiler has to say of it.

import { assert } from './assert.mjs';

const WAITS =
  'This decorator waits for a promise, but the method is sync. Make the method async, or the decorator sync.';
const MAY_BE_SYNC =
  'This decorator waits for a promise, but the methods may be sync. Choose them with async: true, or with only.';
const NEEDS_SYNC = 'This decorator is for a sync method, but the method is async.';
const RESULT = 'This decorator gives or expects a result of another type than the method returns.';
const ARGS = 'This decorator gives or expects other arguments than the method takes.';
const RECEIVER = 'This decorator expects an instance of another type than the method has.';
const UNCALLED = 'This function makes a decorator. Call it first, as in cache() or before(hook).';
const NO_DECORATOR = 'This is no decorator. Pass (next) => wrapper, or a helper such as before(hook).';

/** The compiler prints the type of an argument too, and that of a maker is its whole signature. */
const longest = (words) => (words === UNCALLED ? 520 : 360);

const HEAD = `
import { after, around, before, decorator, during, facade, locked, mapArgs, mapResult } from 'decorator-registry';
import { methodsOf, onError, shared, use, when, wrap, type Context, type Outcome } from 'decorator-registry';
import { cache, evicts, type Store } from 'decorator-registry/cache';
import { scoped, skippable } from 'decorator-registry/scope';
import { traced } from 'decorator-registry/trace';
import type { Transactions } from 'decorator-registry/transaction';
import { validate, validateResult, type Schema } from 'decorator-registry/validate';
declare const db: Transactions<'db'>, syncDb: Transactions<'db', true>, store: Store, number: Schema<number>;
declare class Users { name(id: string): string; load(id: string): Promise<string> }
declare function nameOf(id: string): string;
const retry = (times: number) => before(() => times);
const waits = before(async () => {});`;

/** Each is tried on a sync method from a string to a string, in `set` and in `@use`. */
const DECORATORS = {
  'before(async () => {})': WAITS,
  'after(async () => {})': WAITS,
  'mapResult(async (name) => name)': WAITS,
  '(next) => async (id) => next(id)': WAITS,
  'around(async (args, next) => next(args))': WAITS,
  'shared((next) => async function (id) { return next.call(this, id); })': WAITS,
  'when(async () => true, (next) => next)': WAITS,
  'when(() => true, waits)': WAITS,
  'locked(waits)': WAITS,
  'skippable(waits)': WAITS,
  'db.transactional()': WAITS,
  "cache({ store, name: 'users' })": WAITS,
  'mapResult(() => 1)': RESULT,
  'mapResult((n: number) => n)': RESULT,
  'onError(() => 1)': RESULT,
  '() => () => 1': RESULT,
  'around(() => 1)': RESULT,

  'during(() => (outcome: Outcome<number>) => {})': RESULT,
  'validateResult(number)': RESULT,
  'mapArgs(() => [1])': ARGS,
  'before(([id]: [number]) => {})': ARGS,
  "() => (id: number) => ''": ARGS,
  'validate(number)': ARGS,
  'before((args, context: Context<Date>) => {})': RECEIVER,
  before: UNCALLED,
  around: UNCALLED,
  shared: UNCALLED,
  when: UNCALLED,
  cache: UNCALLED,
  evicts: UNCALLED,
  traced: UNCALLED,
  validate: UNCALLED,
  'db.transactional': UNCALLED,
  retry: UNCALLED,
  '{ ttl: 5 }': NO_DECORATOR,
};

const STATEMENTS = [
  ...Object.entries(DECORATORS).flatMap(([code, words]) => [
    [`decorator([Users, 'name']).set(${code});`, words],
    [`{ class A { @use(${code}) name(id: string) { return id; } } }`, words],
  ]),
  ["decorator([Users, 'load']).set(syncDb.transactional());", NEEDS_SYNC],
  ['{ class A { @use(waits) static create() {} } }', WAITS],
  ["{ class A { @use(waits) get name() { return ''; } } }", WAITS],
  ['{ class A { @use(mapArgs(() => [1])) set name(name: string) {} } }', ARGS],
  ["{ class A { @use.get(mapResult(() => 1)) accessor name = ''; } }", RESULT],
  ['{ @use(cache) class A {} }', UNCALLED],
  ['decorator(methodsOf(Users)).set(waits);', MAY_BE_SYNC],
  ['decorator(methodsOf(Users)).set(around);', UNCALLED],
  ["decorator(methodsOf(Users, { only: ['load', 'name'] })).set(waits);", `name: ${WAITS}`],
  ["scoped((decorator) => decorator([Users, 'name']).set(waits));", WAITS],
  ['wrap(nameOf, waits);', WAITS],
  ['wrap(nameOf, [before(() => {}), mapResult(() => 1)]);', RESULT],
  ['wrap(new Users(), before);', UNCALLED],
  ['facade(Users, { preSave() {} });', 'The name of this hook fits no method.'],
];

/** A program with one mistake on each line. */
export const MISTAKES = [HEAD, ...STATEMENTS.map(([code]) => code)].join('\n');
const FIRST_LINE = HEAD.split('\n').length + 1;

/** Checks what a compiler printed for `MISTAKES`: one short line for each, with the cause in words. */
export function assertReadable(output) {
  const errors = output.trim().split(/\n(?=\S)/);
  const faults = STATEMENTS.flatMap(([code, words], index) => {
    const found = errors.filter((error) => error.includes(`.ts(${FIRST_LINE + index},`));
    const text = found.join('\n').replace(/^.*?error TS\d+: /, '');
    const isReadable = text.includes(`"${words}"`) && !text.includes('\n') && text.length <= longest(words);
    return isReadable ? [] : `${code} (${text.length} characters)\n${text}`;
  });
  assert.ok(!faults.length, faults.join('\n\n'));
  assert.is(errors.length, STATEMENTS.length, output);
}
