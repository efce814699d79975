import { around, decorator, events, facade, through, wrap } from '../../dist/esm/index.js';
import * as w from '../workload.mjs';

const counters = (prepare) => w.instances(w.CLASSES, prepare);

export const idle = {
  title: 'No decorators',
  contenders: {
    'the bare method': async () => w.inTurn(await counters(), w.add, 0),
    installed: async () => w.inTurn(await counters(w.installed([])), w.add, 0),
  },
};

const withEvents = (prepare) => async () => {
  prepare();
  return w.inTurn(await counters(w.installed(w.SHARED)), w.add);
};
const listener = () => {};

export const listening = {
  title: 'Events, around three `shared` decorators',
  contenders: {
    'no listener': withEvents(() => {}),
    'a listener that was removed': withEvents(() => events.on('return', listener).off('return', listener)),
    'a `call` listener': withEvents(() => events.on('call', listener)),
    'a `return` listener': withEvents(() => events.on('return', listener)),
  },
};

const viewing = (view) => async () => w.inTurn((await counters()).map(view), w.add);
const POST_HOOKS = {
  postAddOne: (_, result) => result + 1,
  postAddTwo: (_, result) => result + 1,
  postAddThree: (_, result) => result + 1,
};

export const views = {
  title: 'Middleware and views, three deep',
  contenders: {
    'hand-written wrappers': async () => w.inTurn(await counters(w.byHand(w.WRAPPERS)), w.add),
    'installed, `around`': async () =>
      w.inTurn(await counters(w.installed(w.MIDDLEWARE.map((each) => around(each)))), w.add),
    '`wrap`, kept': viewing((counter) => wrap(counter, w.ARROWS)),
    '`facade`, kept': viewing((counter) => facade(counter, POST_HOOKS)),
    '`through`, kept': viewing((counter) => through(counter, w.MIDDLEWARE)),
    '`through`, written per call': async () =>
      w.inTurn(await counters(), (counter, n) => through(counter, w.MIDDLEWARE).add(n)),
  },
};

/** Calls `call` on the classes, while another target changes once for each round of calls. */
const beside = (change) => async () => {
  const [other, ...types] = await w.classes(w.CLASSES + 1, w.installed(w.ARROWS));
  const trial = w.inTurn(
    types.map((Type) => new Type()),
    w.add,
  );
  const handle = decorator([other, 'add']);
  return Object.assign((calls) => trial(calls), { between: () => change(handle) });
};

export const churn = {
  title: 'Calls, while another target changes',
  contenders: {
    'no change': beside(() => {}),
    '`set` and `forget` every 240 calls': beside((handle) => handle.set(w.ARROWS[0]).forget(w.ARROWS[0])),
  },
};
