// A contender is a function that sets things up and returns a trial: `(calls) => void`, which checks each result.
// A trial may have `prepare` and `check`, which run before and after each sample and are not timed.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { library } from './library.mjs';

export const CLASSES = 24;

const SOURCE = readFileSync(new URL('subject.mjs', import.meta.url), 'utf8');
const COPIES = new URL(
  `node_modules/.cache/subjects-${createHash('sha1').update(SOURCE).digest('hex')}/`,
  import.meta.url,
);

/** A copy is a file, so that a profile or a stack trace can name it. */
function loadCopy(number) {
  const file = new URL(`subject-${number}.mjs`, COPIES);
  if (!existsSync(file)) {
    mkdirSync(COPIES, { recursive: true });
    writeFileSync(file, SOURCE.replaceAll('Nth', number));
  }
  return import(file);
}

/** `count` copies of subject.mjs, each with source text of its own. */
export const subjects = (count = CLASSES) =>
  Promise.all(Array.from({ length: count }, (_, i) => loadCopy(i)));

/** An instance of each of `count` classes, which `prepare` is given first. */
export async function instances(count, prepare) {
  const types = (await subjects(count)).map(({ Counter }) => Counter);
  for (const type of types) prepare(type);
  return types.map((Type) => new Type());
}

export function wrong(result, expected) {
  throw new Error(`expected ${expected}, got ${result}`);
}

/** Calls each `[site, item]` in turn, as `site(item, n)`. The method adds 1, and its decorators add `added`. */
export function inTurn(pairs, added = 3) {
  const sites = pairs.map(([site]) => site);
  const items = pairs.map(([, item]) => item);
  return (calls) => {
    for (let n = 0, at = 0; n < calls; n++) {
      const result = sites[at](items[at], n);
      if (result !== n + 1 + added) wrong(result, n + 1 + added);
      if (++at === items.length) at = 0;
    }
  };
}

/** The same, awaiting each call. */
export const inTurnLater = (pairs) => async (calls) => {
  for (let n = 0, at = 0; n < calls; n++) {
    const pair = pairs[at];
    const result = await pair[0](pair[1], n);
    if (result !== n + 4) wrong(result, n + 4);
    if (++at === pairs.length) at = 0;
  }
};

/** A contender from `pairOf(subject)`, which decorates one class and returns its `[site, item]`. */
export const each = (pairOf, added) => async () => inTurn((await subjects()).map(pairOf), added);

/** A contender that calls an instance of each class from `site`, once `attach(subject)` has decorated it. */
export const calling = (attach, { site = 'call', added } = {}) =>
  each((subject) => {
    attach(subject);
    return [subject[site], new subject.Counter()];
  }, added);

/** A contender that needs a package. Only its own process loads that. */
export const peer = (name, contenderOf) => async () => contenderOf(await import(name))();

/** Writes wrappers straight onto a class's prototype. */
export const byHand =
  (wrappers, key) =>
  ({ prototype }) => {
    for (const wrapper of wrappers) prototype[key] = wrapper(prototype[key]);
  };

export const set = (decorators, key) => (type) =>
  decorators.reduce((handle, decorator) => handle.set(decorator), library.decorator([type, key]));

export const installed = (decorators, key) => (type) => set(decorators, key)(type).install();

/** Each item as `make` turns it into a decorator: `made(library.shared, wrappers)`. */
export const made = (make, items) => items.map((item) => make(item));

// The usual ways to put three decorators on a subject.

export const withWrappers = ({ Counter, key, wrappers }) => byHand(wrappers, key)(Counter);
export const withShared = ({ Counter, key, wrappers }) =>
  installed(made(library.shared, wrappers), key)(Counter);
export const withArrows = ({ Counter, key, arrows }) => installed(arrows, key)(Counter);
export const withArrowsSet = ({ Counter, key, arrows }) => set(arrows, key)(Counter);
