// The source of one class of the workload, with its call sites, wrappers and hooks. `subjects` in workload.mjs loads
// a copy for each class, with a number for every `Nth`, so that no two share code or names, as in a real program.

export class CounterNth {
  stepNth = 1;

  addNth(n) {
    return n + this.stepNth;
  }

  async addLaterNth(n) {
    return n + this.stepNth;
  }
}

export const Counter = CounterNth;
export const key = 'addNth';
export const asyncKey = 'addLaterNth';

/** The same class as tapable wants it: written to call a hook. */
export const withHook = (hook) =>
  class {
    stepNth = 1;

    addNth(n) {
      return hook.call(n + this.stepNth);
    }
  };

/** Holds the newest instance, or the engine would not make it at all. */
const kept = { instance: undefined };

// Call sites. Those that need the library are made from it, since a copy of this file can import nothing.

export const call = (counter, n) => counter.addNth(n);
export const callLater = (counter, n) => counter.addLaterNth(n);
export const callNew = (Type, n) => (kept.instance = new Type()).addNth(n);
export const decorating = (decorate) => (owner, n) => decorate([owner, 'addNth'], [n]);
export const decoratingNew = (decorate) => (Type, n) =>
  decorate([(kept.instance = new Type()), 'addNth'], [n]);
export const passingThrough = (through) => (counter, n) => through(counter, middleware).addNth(n);
export const passingThroughNew = (through) => (counter, n) =>
  through(counter, [
    (args, next) => next(args) + 1,
    (args, next) => next(args) + 1,
    (args, next) => next(args) + 1,
  ]).addNth(n);

// Three ways to add 1, in each form. They are written out, because a loop would share their code.

export const wrappers = [
  (next) =>
    function (n) {
      return next.call(this, n) + 1;
    },
  (next) =>
    function (n) {
      return next.call(this, n) + 1;
    },
  (next) =>
    function (n) {
      return next.call(this, n) + 1;
    },
];
export const arrows = [
  (next) => (n) => next(n) + 1,
  (next) => (n) => next(n) + 1,
  (next) => (n) => next(n) + 1,
];
export const hooks = [(result) => result + 1, (result) => result + 1, (result) => result + 1];
export const middleware = [
  (args, next) => next(args) + 1,
  (args, next) => next(args) + 1,
  (args, next) => next(args) + 1,
];
export const facadeHooks = {
  postAddNthOne: (_, result) => result + 1,
  postAddNthTwo: (_, result) => result + 1,
  postAddNthThree: (_, result) => result + 1,
};

export const asyncWrappers = [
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
export const asyncArrows = [
  (next) => async (n) => (await next(n)) + 1,
  (next) => async (n) => (await next(n)) + 1,
  (next) => async (n) => (await next(n)) + 1,
];

/** For koa-compose and @feathersjs/hooks, which both pass a context along. */
export const contextMiddleware = [
  async (context, next) => void (await next(), context.result++),
  async (context, next) => void (await next(), context.result++),
  async (context, next) => void (await next(), context.result++),
];

/** The async method as koa-compose wants it: the last middleware, behind a function that makes the context. */
export function composed(compose, method) {
  const run = compose([
    ...contextMiddleware,
    async (context) => void (context.result = await method.call(context.self, context.n)),
  ]);
  return async function (n) {
    const context = { self: this, n, result: 0 };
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
export const mixWrappers = [
  (next) =>
    function (n) {
      seen.argument = n;
      return next.call(this, n);
    },
  (next) =>
    function (n) {
      return next.call(this, n) + 3;
    },
  (next) =>
    function (n) {
      const result = next.call(this, n);
      seen.result = result;
      return result;
    },
];

/** Gives the result only if both observers saw this call. */
export function callObserved(counter, n) {
  const result = counter.addNth(n);
  return seen.argument === n && seen.result === result ? result : 'a call that an observer missed';
}
