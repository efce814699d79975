import { createCache } from 'async-cache-dedupe';
import memoize from 'memoize';
import { entry } from '../library.mjs';
import * as w from '../workload.mjs';

const { cache } = await entry('./cache');

const KEYS = 100;

/** Classes with a cached method, whose every run is counted: after the first for each key, a call must be a hit. */
async function hitting(prepare, loop) {
  let runs = 0;
  const counters = await w.instances(w.CLASSES, (type) => {
    type.prototype.find = (id) => (runs++, id + 1);
    type.prototype.search = async ({ id }) => (runs++, id + 1);
    prepare(type);
  });
  return async (calls) => {
    await loop(counters, calls);
    if (runs > w.CLASSES * KEYS) w.wrong(`${runs} runs`, 'hits only');
  };
}

function byNumber(counters, calls) {
  for (let n = 0, at = 0, id = 0; n < calls; n++) {
    const result = counters[at].find(id);
    if (result !== id + 1) w.wrong(result, id + 1);
    if (++at === counters.length) [at, id] = [0, (id + 1) % KEYS];
  }
}

async function byObject(counters, calls) {
  for (let n = 0, at = 0, id = 0; n < calls; n++) {
    const result = await counters[at].search({ status: 'active', id, tags: ['a', 'b'] });
    if (result !== id + 1) w.wrong(result, id + 1);
    if (++at === counters.length) [at, id] = [0, (id + 1) % KEYS];
  }
}

export const primitive = {
  title: 'A hit, by a number',
  ceilings: { '`cache()`': 2, '`cache({ ttl })`': 2 },
  peers: ['memoize'],
  contenders: {
    memoize: () => hitting(({ prototype }) => (prototype.find = memoize(prototype.find)), byNumber),
    '`cache()`': () => hitting((type) => w.installed([cache()], 'find')(type), byNumber),
    '`cache({ ttl })`': () =>
      hitting((type) => w.installed([cache({ ttl: 60_000 })], 'find')(type), byNumber),
  },
};

function withDedupe({ prototype }) {
  const cached = createCache({ ttl: 60, storage: { type: 'memory' } }).define('search', prototype.search);
  prototype.search = (query) => cached.search(query);
}

export const object = {
  title: 'An async hit, by an object',
  ceilings: { '`cache({ ttl })`': 1 },
  peers: ['async-cache-dedupe'],
  contenders: {
    'async-cache-dedupe': () => hitting(withDedupe, byObject),
    '`cache({ ttl })`': () =>
      hitting((type) => w.installed([cache({ ttl: 60_000 })], 'search')(type), byObject),
  },
};
