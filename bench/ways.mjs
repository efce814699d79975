// A way to attach takes a subject and decorates its method. It returns `{ site, item, undo }`: the method is then
// called as `site(item, n)`, and `undo()` takes the decorators off again, if they changed the class.

import { entry, library, need } from './library.mjs';

const onInstance = ({ Counter, call, item = new Counter() }, undo) => ({ site: call, item, undo });

/** For what writes to the prototype, and has no removal of its own. */
export const overwriting = (overwrite) => (subject) => {
  const { prototype } = subject.Counter;
  const original = prototype[subject.key];
  overwrite(prototype, subject);
  return onInstance(subject, () => (prototype[subject.key] = original));
};

export const byHandLate = overwriting((prototype, { key, wrappers }) => {
  for (const wrapper of wrappers) prototype[key] = wrapper(prototype[key]);
});

/** The baseline. A wrapper that is written by hand is there from the start, so nothing is attached before it. */
export const byHand = Object.assign((subject) => byHandLate(subject), { isFromStart: true });

export const patchingWith =
  ({ around }) =>
  (subject) => {
    const removers = subject.wrappers.map((each) =>
      around(subject.Counter.prototype, { [subject.key]: each }),
    );
    return onInstance(subject, () => removers.toReversed().forEach((remove) => remove()));
  };

function set({ Counter, key }, decorators) {
  const handle = library.decorator([Counter, key, 'method']);
  for (const each of decorators) handle.set(each);
  return { handle, undo: () => decorators.forEach((each) => handle.forget(each)) };
}

export const installing = (decoratorsOf) => (subject) => {
  const { handle, undo } = set(subject, decoratorsOf(subject));
  handle.install();
  return onInstance(subject, undo);
};

export const decorating = (ownerOf) => (subject) => ({
  site: subject.decorating(library.decorate),
  item: ownerOf(subject.Counter),
  undo: set(subject, subject.arrows).undo,
});

export const viewing = (viewOf) => (subject) => ({
  site: subject.call,
  item: viewOf(new subject.Counter(), subject),
});

export const withShared = installing(({ wrappers }) => wrappers.map((each) => library.shared(each)));
export const withArrows = installing(({ arrows }) => arrows);

export const withMix = installing(({ mixHooks }) =>
  ['before', 'mapResult', 'after'].map((helper) => library[helper](mixHooks[helper])),
);

/** The contender, in a program that begins with `enableCompilation()`. */
export const compiled = (contender) => async () => {
  const { enableCompilation } = await entry('./compile');
  need(enableCompilation?.());
  return contender();
};

/** A contender that needs a package. Only its own process loads that. */
export const peer = (name, contenderOf) => async () => contenderOf(await import(name))();

export const monkeyAround = (contenderOf) => peer('monkey-around', (it) => contenderOf(patchingWith(it)));
