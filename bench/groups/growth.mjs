import { AsyncResource } from 'node:async_hooks';
import { entry, library, need } from '../library.mjs';
import * as w from '../workload.mjs';

const { decorate, decorator, mapResult, methodsOf } = library;

/** A row for each size, such as '1,000 targets'. */
const sizes = (counts, noun, contenderOf) =>
  Object.fromEntries(
    counts.map((count) => [
      `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`,
      contenderOf(count),
    ]),
  );

/** A new class with a method for each key, which adds 1. */
function classWith(keys) {
  class Service {}
  for (const key of keys) Service.prototype[key] = (n) => n + 1;
  return Service;
}

/** The usual classes are called while the registry holds others too, so the processor's caches hold the same work. */
const among = (attach, contender) => (total) => async () => {
  const [{ arrows }] = await w.subjects(1);
  const others = Array.from({ length: total - w.CLASSES }, () => classWith(['add']));
  for (const Counter of others) attach({ Counter, key: 'add', arrows });
  return Object.assign(await contender(), { others });
};

export const targets = {
  title: 'An installed call',
  contenders: sizes([w.CLASSES, 10_000], 'target', among(w.withArrows, w.calling(w.withArrows))),
};

const decorating = w.each((subject) => {
  w.withArrowsSet(subject);
  return [subject.decorating(decorate), subject.Counter];
});

export const routes = {
  title: '`decorate`',
  contenders: sizes([w.CLASSES, 10_000], 'target', among(w.withArrowsSet, decorating)),
};

const CALLS_PER_CHANGE = 240;

/** Calls, with `change` made to another target now and then. Its time is counted too. */
const beside = (contender, change) => async () => {
  const trial = await contender();
  const handle = decorator([classWith(['add']), 'add']).install();
  return (calls) => {
    for (let done = 0; done < calls; done += CALLS_PER_CHANGE) {
      change(handle);
      trial(CALLS_PER_CHANGE);
    }
  };
};

const passOn = (next) => next;

export const churn = {
  title: '`decorate` beside another target',
  contenders: {
    'no change': beside(decorating, () => {}),
    [`\`set\` and \`forget\` on it every ${CALLS_PER_CHANGE} calls`]: beside(decorating, (handle) =>
      handle.set(passOn).forget(passOn),
    ),
  },
};

export const chain = {
  title: 'A chain',
  contenders: sizes([10, 100], 'arrow decorator', (length) =>
    w.calling(
      ({ Counter, key, arrows }) =>
        w.installed(
          Array.from({ length }, (_, i) => arrows[i % arrows.length]),
          key,
        )(Counter),
      { added: length },
    ),
  ),
};

const METHODS = Array.from({ length: 20 }, (_, i) => `method${i}`);

/** Each run decorates and installs every method of new classes. */
const settingUp = (total) => () => {
  need(methodsOf);
  const addOne = mapResult((result) => result + 1);
  let types;
  return Object.assign(() => void decorator(methodsOf(types)).set(addOne).install(), {
    prepare() {
      types = Array.from({ length: total / METHODS.length }, () => classWith(METHODS));
      globalThis.gc();
    },
    check() {
      const results = types.flatMap((Type) => METHODS.map((key) => new Type()[key](0)));
      for (const result of results) if (result !== 2) w.wrong(result, 2);
    },
  });
};

export const setup = {
  title: 'Setting up with `methodsOf`',
  unit: 'ms',
  sweeps: 3,
  contenders: sizes([2000, 20_000], 'target', settingUp),
};

/** Every scope decorates the same methods and stays open. The calls are made in the first, which alone adds 3. */
const inScopes = (count) => async () => {
  const scoped = need((await entry('./scope')).scoped);
  const subjects = await w.subjects();
  const trial = w.inTurn(subjects.map(({ call, Counter }) => [call, new Counter()]));
  const open = (decoratorsOf) =>
    scoped((decorator) => {
      for (const subject of subjects) {
        const handle = decorator([subject.Counter, subject.key]);
        for (const each of decoratorsOf(subject)) handle.set(each);
      }
      // The bound function keeps this async flow, and so the scope, alive.
      return AsyncResource.bind((calls) => trial(calls));
    });
  const first = open(({ arrows }) => arrows);
  const others = Array.from({ length: count - 1 }, () => open(({ arrows }) => arrows.slice(1)));
  return Object.assign(first, { others });
};

export const scopes = {
  title: 'A call in a scope',
  contenders: sizes([1, 1000], 'open scope', inScopes),
};
