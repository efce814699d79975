import { entry } from '../library.mjs';
import * as way from '../ways.mjs';
import { CLASSES, row, wrong } from '../workload.mjs';

const KEYS = 100;

let runs = 0;

/** Every run of the method is counted: after the first for each class and key, a call must be a hit. */
function hitting(attach, { method, call, loop }) {
  function vary({ Counter }) {
    Counter.prototype.find = method;
    return { key: 'find', call };
  }
  function counted(attached) {
    runs = 0;
    const check = () => runs <= CLASSES * KEYS || wrong(`${runs} runs`, 'hits only');
    return Object.assign(
      loop(
        attached.map(({ item }) => item),
        call,
      ),
      { check },
    );
  }
  return row(attach, { vary, loop: counted });
}

const BY_NUMBER = {
  method: (id) => (runs++, id + 1),
  call: (counter, id) => counter.find(id),
  loop: (counters, call) => (calls) => {
    for (let n = 0, at = 0, id = 0; n < calls; n++) {
      const result = call(counters[at], id);
      if (result !== id + 1) wrong(result, id + 1);
      if (++at === counters.length) [at, id] = [0, (id + 1) % KEYS];
    }
  },
};

const BY_OBJECT = {
  method: async ({ id }) => (runs++, id + 1),
  call: (counter, id) => counter.find({ status: 'active', id, tags: ['a', 'b'] }),
  loop: (counters, call) => async (calls) => {
    for (let n = 0, at = 0, id = 0; n < calls; n++) {
      const result = await call(counters[at], id);
      if (result !== id + 1) wrong(result, id + 1);
      if (++at === counters.length) [at, id] = [0, (id + 1) % KEYS];
    }
  },
};

const caching = (options, calls) => async () => {
  const { cache } = await entry('./cache');
  return hitting(
    way.installing(() => [cache(options)]),
    calls,
  )();
};

export const primitive = {
  title: 'A hit, by a number',
  peers: ['memoize'],
  contenders: {
    memoize: way.peer('memoize', ({ default: memoize }) =>
      hitting(
        way.overwriting((prototype, { key }) => (prototype[key] = memoize(prototype[key]))),
        BY_NUMBER,
      ),
    ),
    '`cache()`': caching({}, BY_NUMBER),
    '`cache({ ttl })`': caching({ ttl: 60_000 }, BY_NUMBER),
  },
};

const deduping = (createCache) =>
  way.overwriting((prototype, { key }) => {
    const cached = createCache({ ttl: 60, storage: { type: 'memory' } }).define('run', prototype[key]);
    prototype[key] = (query) => cached.run(query);
  });

export const object = {
  title: 'An async hit, by an object',
  warmUpCalls: 60_000,
  peers: ['async-cache-dedupe'],
  contenders: {
    'async-cache-dedupe': way.peer('async-cache-dedupe', ({ createCache }) =>
      hitting(deduping(createCache), BY_OBJECT),
    ),
    '`cache({ ttl })`': caching({ ttl: 60_000 }, BY_OBJECT),
  },
};
