import * as way from '../ways.mjs';
import { inTurnLater, row } from '../workload.mjs';

const awaited = (attach) => row(attach, { vary: (subject) => subject.later, loop: inTurnLater });

export const async = {
  title: 'An async method',
  warmUpCalls: 60_000,
  peers: ['hand-written', 'koa-compose', '@feathersjs/hooks'],
  contenders: {
    'hand-written': awaited(way.byHand),
    '`shared`': awaited(way.withShared),
    'arrow factories': awaited(way.withArrows),
    'koa-compose': way.peer('koa-compose', ({ default: compose }) =>
      awaited(
        way.overwriting((prototype, { key, composed, contextMiddleware }) => {
          prototype[key] = composed(compose, contextMiddleware, prototype[key]);
        }),
      ),
    ),
    '@feathersjs/hooks': way.peer('@feathersjs/hooks', ({ hooks }) =>
      awaited(
        way.overwriting((_, { Counter, key, contextMiddleware }) =>
          hooks(Counter, { [key]: contextMiddleware }),
        ),
      ),
    ),
  },
};
