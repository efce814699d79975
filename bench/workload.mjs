// A contender is a function that sets things up and returns a trial: `(calls) => void`, which checks each result.
// A trial may have `prepare` and `check`, which run before and after each batch of calls and are not timed.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { keepBusy, passing, surround } from './surroundings.mjs';

export const CLASSES = 24;

const SOURCE = readFileSync(new URL('subject.mjs', import.meta.url), 'utf8');
const COPIES = new URL('node_modules/.cache/subjects/', import.meta.url);

/** A copy is a file, so that a profile or a stack trace can name it. */
async function loadCopy(source) {
  const file = new URL(`${createHash('sha1').update(source).digest('hex')}.mjs`, COPIES);
  if (!existsSync(file)) {
    mkdirSync(COPIES, { recursive: true });
    writeFileSync(file, source);
  }
  return { ...(await import(file)) };
}

/** Copies of subject.mjs, each with source text of its own. With `key`, their methods all have that name. */
export const subjects = (key = 'addNth') =>
  Promise.all(
    Array.from({ length: CLASSES }, (_, i) =>
      loadCopy(SOURCE.replaceAll('addNth', key).replaceAll('Nth', i)),
    ),
  );

export function wrong(result, expected) {
  throw new Error(`expected ${expected}, got ${result}`);
}

/** Calls each `{ site, item }` in turn. The method adds 3 to `n`, and its decorators add `added`. */
export function inTurn(attached, added = 3) {
  const sites = attached.map(({ site }) => site);
  const items = attached.map(({ item }) => item);
  return (calls) => {
    for (let n = 0, at = 0; n < calls; n++) {
      const result = sites[at](items[at], n);
      if (result !== n + 3 + added) wrong(result, n + 3 + added);
      if (++at === items.length) at = 0;
    }
  };
}

/** The same, awaiting each call. */
export const inTurnLater = (attached) => async (calls) => {
  for (let n = 0, at = 0; n < calls; n++) {
    const { site, item } = attached[at];
    const result = await site(item, n);
    if (result !== n + 6) wrong(result, n + 6);
    if (++at === attached.length) at = 0;
  }
};

/**
 * A contender from a way to attach (see ways.mjs), under the conditions of a running program: it has neighbours, each
 * method has been busy with other decorators before it gets its own, and another target changes before each batch.
 * `vary(subject)` gives what replaces some of a subject's exports, and `loop` makes the trial.
 */
export const row =
  (attach, { key, vary, loop = inTurn } = {}) =>
  async () => {
    const change = await surround(attach);
    const measured = (await subjects(key)).map((subject) => ({ ...subject, ...vary?.(subject) }));
    const earlier = attach.isFromStart ? [] : measured.map((subject) => attach({ ...subject, ...passing }));
    if (earlier.length) await keepBusy(earlier);
    for (const { undo } of earlier) undo?.();
    return Object.assign(loop(measured.map(attach)), { prepare: change });
  };
