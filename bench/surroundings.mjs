// What a real process holds besides the measured methods. V8 learns types for each piece of source, so code that all
// targets share is only as fast as the oddest of them allows. Every contender meets these through its own way to attach.

const BUSY_CALLS = 2000;
const BUSY_MS = 40;

const REFUSAL = new Error('refused');

const thrice = (make) => [make(), make(), make()];

/** Decorators that change nothing, under the names that a subject has for its own. */
export const passing = {
  wrappers: thrice(
    () => (next) =>
      function (...args) {
        return next.apply(this, args);
      },
  ),
  arrows: thrice(
    () =>
      (next) =>
      (...args) =>
        next(...args),
  ),
  hooks: thrice(() => (result) => result),
  middleware: thrice(() => (args, next) => next(args)),
  soleMiddleware: (args, next) => next(args),
  contextMiddleware: thrice(() => (_, next) => next()),
  mixHooks: { before() {}, mapResult: (result) => result, after() {} },
  facadeHooks: {},
};

/** A subject whose method is `method`, called with `argsOf(n)`. */
function neighbour(key, method, argsOf) {
  class Counter {}
  Counter.prototype[key] = method;
  return {
    ...passing,
    Counter,
    key,
    Hooked: class {
      constructor(hook) {
        this[key] = (...args) => hook.call(method(...args));
      }
    },
    facadeHooks: { [`post${key[0].toUpperCase()}${key.slice(1)}`]: (_, result) => result },
    call: (counter, n) => counter[key](...argsOf(n)),
    decorating: (decorate) => (owner, n) => decorate([owner, key], argsOf(n)),
    passingThrough: (through, list) => (counter, n) => through(counter, list)[key](...argsOf(n)),
    composed:
      (compose, list) =>
      (...args) =>
        compose([...list, () => method(...args)])({}),
  };
}

function refuseSome(name) {
  if (name.endsWith('0')) throw REFUSAL;
  return name;
}

/** New classes whose methods give objects, throw, are async and reject, and take from 0 to 4 arguments. */
export const neighbours = () => [
  neighbour(
    'find',
    (id) => ({ id }),
    (n) => [n],
  ),
  neighbour(
    'list',
    () => [0.5],
    () => [],
  ),
  neighbour('check', refuseSome, (n) => [`user${n}`, true, 0.5]),
  neighbour(
    'load',
    async (query) => ({ query }),
    (n) => [{ id: n }, 'full'],
  ),
  neighbour(
    'save',
    async (name) => void refuseSome(name),
    (n) => [`user${n}`, {}, null, n],
  ),
];

/** Calls each `{ site, item }` until both the library and the engine take it for busy. */
export async function keepBusy(attached) {
  const end = performance.now() + BUSY_MS;
  do {
    for (const { site, item } of attached) {
      for (let n = 0; n < BUSY_CALLS; n++) {
        try {
          const result = site(item, n % 100);
          if (result instanceof Promise) await result;
        } catch (error) {
          if (error !== REFUSAL) throw error;
        }
      }
    }
  } while (performance.now() < end);
}

/** Decorates the neighbours and keeps them busy. Returns a function that adds to one more target and undoes that. */
export async function surround(attach) {
  await keepBusy(neighbours().map(attach));
  const [other] = neighbours();
  return () => attach(other).undo?.();
}
