// A contender is a function that sets things up and returns a trial: `(calls) => void`, which checks each result.

import { decorator, mapResult, shared } from '../dist/esm/index.js';

export const CLASSES = 24;

export const subjects = (count) =>
  Promise.all(Array.from({ length: count }, (_, i) => import(`./subject.mjs?${i}`)));

/** `count` distinct classes, each prepared by `prepare`. */
export async function classes(count, prepare = () => {}) {
  const types = (await subjects(count)).map(({ Counter }) => Counter);
  for (const type of types) prepare(type);
  return types;
}

export const instances = async (count, prepare) => (await classes(count, prepare)).map((Type) => new Type());

export function wrong(result, expected) {
  throw new Error(`expected ${expected}, got ${result}`);
}

/** Calls `call(item, n)` on the items in turn. The method adds 1, and its decorators add `added`. */
export const inTurn = (items, call, added = 3) =>
  function trial(calls) {
    for (let n = 0, at = 0; n < calls; n++) {
      const result = call(items[at], n);
      if (result !== n + 1 + added) wrong(result, n + 1 + added);
      if (++at === items.length) at = 0;
    }
  };

/** The same, awaiting each call. */
export const inTurnLater = (items, call) =>
  async function trial(calls) {
    for (let n = 0, at = 0; n < calls; n++) {
      const result = await call(items[at], n);
      if (result !== n + 4) wrong(result, n + 4);
      if (++at === items.length) at = 0;
    }
  };

export const add = (counter, n) => counter.add(n);

// Three of each, written out: decorators in a program do not share their code either.

export const WRAPPERS = [
  (next) =>
    function (n) {
      return next.call(this, n) + 1;
    },
  (next) =>
    function (n) {
      return next.call(this, n) + 1;
    },
  (next) =>
    function (n) {
      return next.call(this, n) + 1;
    },
];
export const ARROWS = [
  (next) => (n) => next(n) + 1,
  (next) => (n) => next(n) + 1,
  (next) => (n) => next(n) + 1,
];
export const HOOKS = [(result) => result + 1, (result) => result + 1, (result) => result + 1];
export const MIDDLEWARE = [
  (args, next) => next(args) + 1,
  (args, next) => next(args) + 1,
  (args, next) => next(args) + 1,
];

export const SHARED = WRAPPERS.map((wrapper) => shared(wrapper));
export const MAPPED = HOOKS.map((hook) => mapResult(hook));

/** Writes wrappers straight onto a class's prototype. */
export const byHand =
  (wrappers, key = 'add') =>
  ({ prototype }) => {
    for (const wrapper of wrappers) prototype[key] = wrapper(prototype[key]);
  };

export const set =
  (decorators, key = 'add') =>
  (type) =>
    decorators.reduce((handle, each) => handle.set(each), decorator([type, key]));

export const installed = (decorators, key) => (type) => set(decorators, key)(type).install();
