import * as w from '../workload.mjs';

const constructing = (prepare) => async () =>
  w.inTurn(await w.classes(w.CLASSES, prepare), (Type, n) => new Type().add(n));

export const fresh = {
  title: 'A new instance and its first call',
  ceilings: { 'installed, plain arrow factories': 8 },
  contenders: {
    'hand-written wrappers': constructing(w.byHand(w.WRAPPERS)),
    'installed, `shared` decorators': constructing(w.installed(w.SHARED)),
    'installed, plain arrow factories': constructing(w.installed(w.ARROWS)),
  },
};

/** A trial that keeps every instance that it has called once. */
const keeping = (prepare) => async () => {
  const types = await w.classes(w.CLASSES, prepare);
  return (count) => {
    const counters = Array.from({ length: count }, (_, i) => new types[i % types.length]());
    w.inTurn(counters, w.add)(count);
    return counters;
  };
};

export const memory = {
  title: 'Memory for an instance that has been called',
  unit: 'bytes',
  contenders: {
    'hand-written wrappers': keeping(w.byHand(w.WRAPPERS)),
    'installed, `shared` decorators': keeping(w.installed(w.SHARED)),
    'installed, plain arrow factories': keeping(w.installed(w.ARROWS)),
  },
};
