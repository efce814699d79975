import { hooks } from '@feathersjs/hooks';
import Hook from 'before-after-hook';
import compose from 'koa-compose';
import { shared } from '../../dist/esm/index.js';
import * as w from '../workload.mjs';

const WRAPPERS = [
  (next) =>
    async function (n) {
      return (await next.call(this, n)) + 1;
    },
  (next) =>
    async function (n) {
      return (await next.call(this, n)) + 1;
    },
  (next) =>
    async function (n) {
      return (await next.call(this, n)) + 1;
    },
];
const ARROWS = [
  (next) => async (n) => (await next(n)) + 1,
  (next) => async (n) => (await next(n)) + 1,
  (next) => async (n) => (await next(n)) + 1,
];

/** For koa-compose and @feathersjs/hooks, which both pass a context along. */
const MIDDLEWARE = [
  async (context, next) => void (await next(), context.result++),
  async (context, next) => void (await next(), context.result++),
  async (context, next) => void (await next(), context.result++),
];

function withKoa({ prototype }) {
  const { addLater } = prototype;
  const run = compose([
    ...MIDDLEWARE,
    async (context) => void (context.result = await addLater.call(context.self, context.n)),
  ]);
  prototype.addLater = async function (n) {
    const context = { self: this, n, result: 0 };
    await run(context);
    return context.result;
  };
}

function withBeforeAfterHook({ prototype }) {
  const { addLater } = prototype;
  const hook = new Hook.Singular();
  hook.wrap(async (method, options) => (await method(options)) + 1);
  hook.wrap(async (method, options) => (await method(options)) + 1);
  hook.wrap(async (method, options) => (await method(options)) + 1);
  const method = ({ self, n }) => addLater.call(self, n);
  prototype.addLater = function (n) {
    return hook(method, { self: this, n });
  };
}

const calling = (prepare) => async () =>
  w.inTurnLater(await w.instances(w.CLASSES, prepare), (counter, n) => counter.addLater(n));
const installed = (decorators) => calling(w.installed(decorators, 'addLater'));

export const async = {
  title: 'The same with async methods',
  ceilings: { 'installed, `shared` decorators': 1.2, 'installed, plain arrow factories': 1.2 },
  peers: ['koa-compose', 'before-after-hook', '@feathersjs/hooks'],
  contenders: {
    'hand-written wrappers': calling(w.byHand(WRAPPERS, 'addLater')),
    'installed, `shared` decorators': installed(WRAPPERS.map((wrapper) => shared(wrapper))),
    'installed, three `mapResult` hooks': installed(w.MAPPED),
    'installed, plain arrow factories': installed(ARROWS),
    'koa-compose': calling(withKoa),
    'before-after-hook': calling(withBeforeAfterHook),
    '@feathersjs/hooks': calling((type) => hooks(type, { addLater: MIDDLEWARE })),
  },
};
