import { library } from '../library.mjs';
import * as w from '../workload.mjs';

const { mapResult, shared } = library;

const calling = (attach) => async () =>
  w.inTurnLater(
    (await w.subjects()).map((subject) => {
      attach(subject);
      return [subject.callLater, new subject.Counter()];
    }),
  );

const installing = (decoratorsOf) =>
  calling((subject) => w.installed(decoratorsOf(subject), subject.asyncKey)(subject.Counter));

export const async = {
  title: 'Async methods',
  peers: ['hand-written wrappers', 'koa-compose', '@feathersjs/hooks'],
  ceilings: { 'installed, arrow factories': 1.2 },
  contenders: {
    'hand-written wrappers': calling(({ Counter, asyncKey, asyncWrappers }) =>
      w.byHand(asyncWrappers, asyncKey)(Counter),
    ),
    'installed, `shared`': installing(({ asyncWrappers }) => w.made(shared, asyncWrappers)),
    'installed, arrow factories': installing(({ asyncArrows }) => asyncArrows),
    'installed, `mapResult`': installing(({ hooks }) => w.made(mapResult, hooks)),
    'koa-compose': w.peer('koa-compose', ({ default: compose }) =>
      calling(({ Counter: { prototype }, asyncKey, composed }) => {
        prototype[asyncKey] = composed(compose, prototype[asyncKey]);
      }),
    ),
    '@feathersjs/hooks': w.peer('@feathersjs/hooks', ({ hooks }) =>
      calling(({ Counter, asyncKey, contextMiddleware }) =>
        hooks(Counter, { [asyncKey]: contextMiddleware }),
      ),
    ),
  },
};
