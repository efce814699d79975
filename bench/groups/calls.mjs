import { library } from '../library.mjs';
import * as w from '../workload.mjs';

const { after, around, before, decorate, events, facade, mapResult, through, wrap } = library;

const monkeyAround = (form, options) =>
  w.peer('monkey-around', ({ around }) =>
    w.calling((subject) => {
      for (const wrapper of subject[form]) around(subject.Counter.prototype, { [subject.key]: wrapper });
    }, options),
  );

const tapable = w.peer('tapable', ({ SyncWaterfallHook }) =>
  w.each(({ call, hooks, key, withHook }) => {
    const waterfall = new SyncWaterfallHook(['result']);
    for (const hook of hooks) waterfall.tap(key, hook);
    return [call, new (withHook(waterfall))()];
  }),
);

const installing = (decoratorsOf, options) =>
  w.calling((subject) => w.installed(decoratorsOf(subject), subject.key)(subject.Counter), options);

const decorating = (ownerOf) =>
  w.each((subject) => {
    w.withArrowsSet(subject);
    return [subject.decorating(decorate), ownerOf(subject.Counter)];
  });

const viewing = (viewOf) => w.each((subject) => [subject.call, viewOf(new subject.Counter(), subject)]);

export const sync = {
  title: 'Three decorators',
  peers: ['hand-written wrappers', 'monkey-around', 'tapable'],
  ceilings: {
    'installed, `shared`': 1.4,
    'installed, arrow factories': 3.5,
    'installed, `mapResult`': 5,
    'installed, `around`': 8.5,
    '`decorate([Class, key], args)`': 4,
    '`decorate([instance, key], args)`': 6,
  },
  contenders: {
    'hand-written wrappers': w.calling(w.withWrappers),
    'installed, `shared`': w.calling(w.withShared),
    'installed, arrow factories': w.calling(w.withArrows),
    'installed, `mapResult`': installing(({ hooks }) => w.made(mapResult, hooks)),
    'installed, `around`': installing(({ middleware }) => w.made(around, middleware)),
    '`decorate([Class, key], args)`': decorating((Type) => Type),
    '`decorate([instance, key], args)`': decorating((Type) => new Type()),
    '`wrap`, kept': viewing((counter, { arrows }) => wrap(counter, arrows)),
    '`facade`, kept': viewing((counter, { facadeHooks }) => facade(counter, facadeHooks)),
    '`through`, kept': viewing((counter, { middleware }) => through(counter, middleware)),
    '`through`, written per call': w.each(({ Counter, passingThrough }) => [
      passingThrough(through),
      new Counter(),
    ]),
    'the same, with new middleware each time': w.each(({ Counter, passingThroughNew }) => [
      passingThroughNew(through),
      new Counter(),
    ]),
    'monkey-around': monkeyAround('wrappers'),
    tapable,
  },
};

const OBSERVED = { site: 'callObserved' };

const mixOf = (hooks) => [before(hooks.before), mapResult(hooks.mapResult), after(hooks.after)];

export const mix = {
  title: 'A mix',
  peers: ['hand-written wrappers', 'monkey-around'],
  ceilings: { '`before`, `mapResult` and `after`': 5.7 },
  contenders: {
    'hand-written wrappers': w.calling(
      ({ Counter, key, mixWrappers }) => w.byHand(mixWrappers, key)(Counter),
      OBSERVED,
    ),
    '`before`, `mapResult` and `after`': installing(({ mixHooks }) => mixOf(mixHooks), OBSERVED),
    'the same, set after the first call': w.calling(({ Counter, call, key, mixHooks }) => {
      const handle = w.installed([], key)(Counter);
      call(new Counter(), 0);
      for (const helper of mixOf(mixHooks)) handle.set(helper);
    }, OBSERVED),
    'monkey-around': monkeyAround('mixWrappers', OBSERVED),
  },
};

/** Three `shared` decorators, and a listener that must be called once for each call unless it was removed. */
const listeningTo =
  (event, { isRemoved } = {}) =>
  async () => {
    let heard = 0;
    const listener = () => void heard++;
    const trial = await w.calling(w.withShared)();
    events.on(event, listener);
    if (isRemoved) events.off(event, listener);
    return Object.assign(trial, {
      check(calls) {
        const expected = isRemoved ? 0 : calls;
        if (heard !== expected) w.wrong(`${heard} events`, expected);
        heard = 0;
      },
    });
  };

export const listening = {
  title: 'Events',
  contenders: {
    'installed, `shared`, no listener': w.calling(w.withShared),
    'a listener that was removed': listeningTo('return', { isRemoved: true }),
    'a `call` listener': listeningTo('call'),
    'a `return` listener': listeningTo('return'),
  },
};

export const idle = {
  title: 'No decorators',
  peers: ['the bare method'],
  contenders: {
    'the bare method': w.calling(() => {}, { added: 0 }),
    installed: installing(() => [], { added: 0 }),
  },
};
