// The source of one class of the workload, with its call sites, wrappers and hooks. `subjects` in workload.mjs loads
// a copy for each class, with a number for every `Nth`, so that no two share code or names, as in a real program.

export class CounterNth {
  stepNth = 1;

  addNth(n, m) {
    return n + m + this.stepNth;
  }

  async addLaterNth(n, m) {
    return n + m + this.stepNth;
  }
}

export const Counter = CounterNth;
export const key = 'addNth';

/** The same class as tapable wants it: written to call a hook. */
export class Hooked {
  stepNth = 1;

  constructor(hook) {
    this.hook = hook;
  }

  addNth(n, m) {
    return this.hook.call(n + m + this.stepNth);
  }
}

/** Holds the newest instance, or the engine would not make it at all. */
const kept = { instance: undefined };

// Call sites. Those that need the library are made from it, since a copy of this file can import nothing.

export const call = (counter, n) => counter.addNth(n, 2);
export const callNew = (Type, n) => (kept.instance = new Type()).addNth(n, 2);
export const decorating = (decorate) => (owner, n) => decorate([owner, 'addNth'], [n, 2]);
export const passingThrough = (through, list) => (counter, n) => through(counter, list).addNth(n, 2);

// Three ways to add 1, in each form. They are written out, because a loop would share their code.

export const wrappers = [
  (next) =>
    function (n, m) {
      return next.call(this, n, m) + 1;
    },
  (next) =>
    function (n, m) {
      return next.call(this, n, m) + 1;
    },
  (next) =>
    function (n, m) {
      return next.call(this, n, m) + 1;
    },
];
export const arrows = [
  (next) => (n, m) => next(n, m) + 1,
  (next) => (n, m) => next(n, m) + 1,
  (next) => (n, m) => next(n, m) + 1,
];
export const hooks = [(result) => result + 1, (result) => result + 1, (result) => result + 1];
export const middleware = [
  (args, next) => next(args) + 1,
  (args, next) => next(args) + 1,
  (args, next) => next(args) + 1,
];
export const soleMiddleware = (args, next) => next(args) + 3;
export const facadeHooks = {
  postAddNthOne: (_, result) => result + 1,
  postAddNthTwo: (_, result) => result + 1,
  postAddNthThree: (_, result) => result + 1,
};

const asyncWrappers = [
  (next) =>
    async function (n, m) {
      return (await next.call(this, n, m)) + 1;
    },
  (next) =>
    async function (n, m) {
      return (await next.call(this, n, m)) + 1;
    },
  (next) =>
    async function (n, m) {
      return (await next.call(this, n, m)) + 1;
    },
];
const asyncArrows = [
  (next) => async (n, m) => (await next(n, m)) + 1,
  (next) => async (n, m) => (await next(n, m)) + 1,
  (next) => async (n, m) => (await next(n, m)) + 1,
];

/** What stands in for the exports of the same names, to measure the async method. */
export const later = {
  key: 'addLaterNth',
  call: (counter, n) => counter.addLaterNth(n, 2),
  wrappers: asyncWrappers,
  arrows: asyncArrows,
};

/** For koa-compose and @feathersjs/hooks, which both pass a context along. */
export const contextMiddleware = [
  async (context, next) => void (await next(), context.result++),
  async (context, next) => void (await next(), context.result++),
  async (context, next) => void (await next(), context.result++),
];

/** The async method as koa-compose wants it: the last middleware, behind a function that makes the context. */
export function composed(compose, list, method) {
  const run = compose([
    ...list,
    async (context) => void (context.result = await method.call(context.self, context.n, context.m)),
  ]);
  return async function (n, m) {
    const context = { self: this, n, m, result: 0 };
    await run(context);
    return context.result;
  };
}

// The mix: note the argument, change the result, note the result. First as hooks, then as wrappers.

const seen = { argument: 0, result: 0 };

export const mixHooks = {
  before: (args) => void (seen.argument = args[0]),
  mapResult: (result) => result + 3,
  after: (result) => void (seen.result = result),
};
const mixWrappers = [
  (next) =>
    function (n, m) {
      seen.argument = n;
      return next.call(this, n, m);
    },
  (next) =>
    function (n, m) {
      return next.call(this, n, m) + 3;
    },
  (next) =>
    function (n, m) {
      const result = next.call(this, n, m);
      seen.result = result;
      return result;
    },
];

/** Gives the result only if both observers saw this call. */
function callObserved(counter, n) {
  const result = counter.addNth(n, 2);
  return seen.argument === n && seen.result === result ? result : 'a call that an observer missed';
}

/** What stands in for the exports of the same names, to measure the mix. */
export const mixed = { call: callObserved, wrappers: mixWrappers };
