import { createCache } from 'async-cache-dedupe';
import memoize from 'memoize';
import { entry, library } from '../library.mjs';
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

/** A cached function for the length of an argument. It fails unless `misses` of its calls run it. */
function measuring(misses) {
  let runs = 0;
  const { lengthOf } = library.wrap({ lengthOf: (value) => (runs++, value.length) }, cache());
  return (value) => {
    if (lengthOf(value) !== value.length || runs > misses) w.wrong(`${runs} runs`, `${misses} runs`);
  };
}

const rowsOf = (length, first = 0) => Array.from({ length }, (_, i) => ({ id: first + i, name: 'tea' }));

/** A hit by an argument of two sizes, the second ten times the first. */
function bySize(title, sizes, make) {
  const contenderOf = (size) => () => {
    const [call, value] = [measuring(1), make(size)];
    return () => call(value);
  };
  const rows = Object.entries(sizes).map(([label, size]) => [label, contenderOf(size)]);
  return { title, unit: 'ms', contenders: Object.fromEntries(rows) };
}

export const buffer = bySize('A hit, by a buffer', { '1 MB': 1e6, '10 MB': 1e7 }, (size) =>
  Buffer.alloc(size, 7),
);

export const rows = bySize('A hit, by an array', { '10,000 objects': 1e4, '100,000 objects': 1e5 }, rowsOf);

/** Keeps `total` objects as keys, in arrays of `length`. Equal rows mean that memory grows in proportion. */
const keeping = (length) => () => (total) => {
  const call = measuring(total / length);
  for (let first = 0; first < total; first += length) call(rowsOf(length, first));
  return call;
};

export const keys = {
  title: "A key's memory, for each object in an array",
  unit: 'bytes',
  contenders: { '2,400 objects': keeping(2400), '24,000 objects': keeping(24_000) },
};
