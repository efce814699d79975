import { decorator, wrap } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { transactions } from 'decorator-registry/transaction';
import { Keyv } from 'keyv';
import { afterEach, gate, sleep } from '../support/index.ts';

export const counting = async (_, runs) => runs;

/** Tags a call with its arguments. */
export const byArgs = (args) => args.map(String);

export const RICH = {
  date: new Date(5),
  map: new Map([[1n, new Set([undefined])]]),
  list: [NaN, -0, undefined, /a/g, Uint8Array.of(1, 2)],
  text: ':base64:"\ud800',
};

/** A new class whose `run` is cached. It counts its real runs, and by default returns their number. */
export function cachedBy(cached, body = (_args, runs) => runs) {
  class Service {
    static runs = 0;
    run(...args) {
      return body(args, ++Service.runs);
    }
    other(...args) {
      return body(args, ++Service.runs);
    }
  }
  const [handle] = ['run', 'other'].map((key) => decorator([Service, key]).set(cached).install());
  return { Service, service: new Service(), handle, runs: () => Service.runs };
}

/** `cachedBy` with a cache that `create` makes, and the errors that it reports. */
export function setUpWith(create, options = {}, body = counting) {
  const errors = [];
  const cached = create({ onError: (error) => errors.push(error), ...options });
  return { ...cachedBy(cached, body), cached, errors };
}

/** The same in a store. Two of these on one store stand for two processes. */
export function inStore({ store = new Keyv(), ...options } = {}, body = counting) {
  return { ...setUpWith(cache, { name: 'test', store, ...options }, body), store };
}

/** A Map of which some operations misbehave. */
export const mapWith = (overrides) => Object.assign(new Map(), overrides);

/** A body whose run of this number waits for `end.open(result)`. The others return their number. */
export function holding(held) {
  const [began, end] = [gate(), gate()];
  return { began, end, body: async (_, run) => (run === held ? (began.open(), end) : run) };
}

/** Transactions on a database that holds nothing, and a way to run a callback in one. */
export function database() {
  const db = transactions({ client: 'pool', transaction: (work) => work('tx'), execute: async () => {} });
  const inTransaction = (callback, options) => wrap(callback, db.transactional(options))();
  return { db, inTransaction };
}

const { now } = Date;
afterEach(() => (Date.now = now));

/** Moves the wall clock, until the end of the test. */
export function pass(ms) {
  const before = Date.now;
  Date.now = () => before() + ms;
}

/** Waits for something that happens in the background. */
export async function until(isDone) {
  for (const start = performance.now(); !(await isDone()); await sleep(2)) {
    if (performance.now() - start > 20_000) throw new Error(`This never came true: ${isDone}`);
  }
}
