import * as way from '../ways.mjs';
import { row, wrong } from '../workload.mjs';

/** The neighbours have no `callNew`, and keep their instances. */
function constructing(attach) {
  const onNew = (subject) => ({
    ...attach(subject),
    ...(subject.callNew && { site: subject.callNew, item: subject.Counter }),
  });
  return row(Object.assign(onNew, attach));
}

export const fresh = {
  title: 'A new instance, called once',
  peers: ['hand-written'],
  contenders: {
    'hand-written': constructing(way.byHand),
    '`shared`': constructing(way.withShared),
    'arrow factories': constructing(way.withArrows),
  },
};

/** A trial that keeps every instance that it has called once. */
const keeping = (attached) => (count) =>
  Array.from({ length: count }, (_, n) => {
    const { site, item } = attached[n % attached.length];
    const counter = new item.constructor();
    const result = site(counter, n);
    return result === n + 6 ? counter : wrong(result, n + 6);
  });

export const memory = {
  title: 'Its memory',
  unit: 'bytes',
  sweeps: 1,
  maxRounds: 1,
  peers: ['hand-written'],
  contenders: {
    'hand-written': row(way.byHand, { loop: keeping }),
    '`shared`': row(way.withShared, { loop: keeping }),
    'arrow factories': row(way.withArrows, { loop: keeping }),
  },
};
