import { AsyncResource } from 'node:async_hooks';
import { entry, library } from '../library.mjs';
import * as way from '../ways.mjs';
import { inTurn, row, subjects, wrong } from '../workload.mjs';

const { around, events, facade, through, wrap } = library;

const tapable = way.peer('tapable', ({ SyncWaterfallHook }) =>
  row(({ Hooked, call, hooks, key }) => {
    const waterfall = new SyncWaterfallHook(['result']);
    for (const hook of hooks) waterfall.tap(key, hook);
    return { site: call, item: new Hooked(waterfall) };
  }),
);

const oneAround = row(way.installing(({ soleMiddleware }) => [around(soleMiddleware)]));

const passingThrough = ({ Counter, middleware, passingThrough: siteOf }) => ({
  site: siteOf(through, middleware),
  item: new Counter(),
});

/** The listener must hear each call of a batch once. */
async function withListener() {
  let heard = 0;
  events.on('return', () => void heard++);
  const trial = await row(way.withShared)();
  heard = 0;
  return Object.assign(trial, {
    check(calls) {
      if (heard !== calls) wrong(`${heard} events`, calls);
      heard = 0;
    },
  });
}

/** The measured methods get their decorators from a scope alone. */
async function inScope() {
  const { scoped } = await entry('./scope');
  const all = await subjects();
  const trial = await row((subject) =>
    way.withArrows(
      all.some(({ arrows }) => arrows === subject.arrows) ? { ...subject, arrows: [] } : subject,
    ),
  )();
  return scoped((decorator) => {
    for (const { Counter, key, arrows } of all)
      for (const arrow of arrows) decorator([Counter, key]).set(arrow);
    // The bound function keeps this async flow, and so the scope, alive.
    return Object.assign(
      AsyncResource.bind((calls) => trial(calls)),
      trial,
    );
  });
}

export const sync = {
  title: 'Three decorators',
  peers: ['hand-written', 'hand-written, set late', 'monkey-around', 'tapable'],
  contenders: {
    'hand-written': row(way.byHand),
    'hand-written, set late': row(way.byHandLate),
    '`shared`': row(way.withShared),
    'arrow factories': row(way.withArrows),
    'one `around` for all three': oneAround,
    'one `around`, compiled': way.compiled(oneAround),
    '`decorate([Class, key])`': row(way.decorating((Type) => Type)),
    '`decorate([instance, key])`': row(way.decorating((Type) => new Type())),
    '`wrap`': row(way.viewing((counter, { arrows }) => wrap(counter, arrows))),
    '`facade`': row(way.viewing((counter, { facadeHooks }) => facade(counter, facadeHooks))),
    '`through`, kept': row(way.viewing((counter, { middleware }) => through(counter, middleware))),
    '`through`, for each call': row(passingThrough),
    '`shared`, with a `return` listener': withListener,
    'arrow factories in a scope': inScope,
    'monkey-around': way.monkeyAround(row),
    tapable,
  },
};

const mixed = (attach) => row(attach, { vary: (subject) => subject.mixed });

export const mix = {
  title: '`before`, `mapResult`, `after`',
  peers: ['hand-written', 'monkey-around'],
  contenders: {
    'hand-written': mixed(way.byHand),
    helpers: mixed(way.withMix),
    'helpers, compiled': way.compiled(mixed(way.withMix)),
    'monkey-around': way.monkeyAround(mixed),
  },
};

const callAny = (counter, n) => counter.add(n, 2);
const fromOneSite = (attach) => row(attach, { key: 'add', vary: () => ({ call: callAny }) });

export const site = {
  title: 'One call site for all classes',
  peers: ['hand-written', 'monkey-around'],
  contenders: {
    'hand-written': fromOneSite(way.byHand),
    '`shared`': fromOneSite(way.withShared),
    'helpers, compiled': way.compiled(fromOneSite(way.withMix)),
    'monkey-around': way.monkeyAround(fromOneSite),
  },
};

export const churn = {
  title: 'A change every 240 calls',
  batch: 240,
  peers: ['hand-written'],
  contenders: {
    'hand-written': row(way.byHand),
    '`shared`': row(way.withShared),
    '`decorate([Class, key])`': row(way.decorating((Type) => Type)),
  },
};

const undecorated = (attach) =>
  row(attach, { vary: () => ({ wrappers: [] }), loop: (attached) => inTurn(attached, 0) });

export const idle = {
  title: 'All decorators removed',
  peers: ['hand-written'],
  contenders: {
    'hand-written': undecorated(way.byHand),
    'still installed': undecorated(way.withShared),
  },
};
