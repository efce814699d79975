import { library } from '../library.mjs';
import * as w from '../workload.mjs';

const constructing = (attach, siteOf = ({ callNew }) => callNew) =>
  w.each((subject) => {
    attach(subject);
    return [siteOf(subject), subject.Counter];
  });

export const fresh = {
  title: 'A new instance, called once',
  peers: ['hand-written wrappers'],
  ceilings: { 'installed, arrow factories': 10 },
  contenders: {
    'hand-written wrappers': constructing(w.withWrappers),
    'installed, `shared`': constructing(w.withShared),
    'installed, arrow factories': constructing(w.withArrows),
    '`decorate([instance, key], args)`': constructing(w.withArrowsSet, ({ decoratingNew }) =>
      decoratingNew(library.decorate),
    ),
  },
};

/** A trial that keeps every instance that it has called once. */
const keeping = (attach) => async () => {
  const subjects = await w.subjects();
  subjects.forEach(attach);
  return (count) =>
    Array.from({ length: count }, (_, n) => {
      const { Counter, call } = subjects[n % subjects.length];
      const counter = new Counter();
      const result = call(counter, n);
      return result === n + 4 ? counter : w.wrong(result, n + 4);
    });
};

export const memory = {
  title: 'Memory of a called instance',
  unit: 'bytes',
  sweeps: 1,
  peers: ['hand-written wrappers'],
  contenders: {
    'hand-written wrappers': keeping(w.withWrappers),
    'installed, `shared`': keeping(w.withShared),
    'installed, arrow factories': keeping(w.withArrows),
  },
};
