// Methods are written as generators, so that one suite serves sync and async drivers.

import { inspect } from 'node:util';
import { wrap } from 'decorator-registry';
import { transactions } from 'decorator-registry/transaction';
import { assert } from '../../support/index.ts';

export const error = new Error('refused');
export const ABORTED = { code: 'TRANSACTION_ABORTED' };
export const CLOSED = {
  code: 'TRANSACTION_CLOSED',
  message: /Object\.run: its transaction is over.*Await that work/,
};
export const ONE_CONNECTION = { code: 'INVALID_ARGUMENT', message: /one connection.*'savepoint'/ };
export const SAVEPOINT = { nested: 'savepoint' };

function runSync(steps) {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value);
  return step.value;
}

async function runAsync(steps) {
  let step = steps.next();
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (value) => steps.next(value),
      (thrown) => steps.throw(thrown),
    );
  }
  return step.value;
}

/** Runs a step, and gives its error instead of throwing it. */
export function* caught(step) {
  try {
    yield step();
  } catch (thrown) {
    return thrown;
  }
  throw new Error('The step did not fail.');
}

/** A driver with its `db`, and short ways to write methods and queries. */
export function connect(driver, sync = false) {
  const hookErrors = [];
  const db = transactions(driver.adapter, { onError: (thrown) => hookErrors.push(thrown) });
  const sql = (text) => driver.query(db.current(), text);
  const plain = (run, options) => wrap({ run }, db.transactional(options)).run;
  const steps =
    (body) =>
    (...args) =>
      (sync ? runSync : runAsync)(body(...args));
  return {
    ...driver,
    db,
    hookErrors,
    sql,
    plain,
    steps,
    method: (body, options) => plain(steps(body), options),
    insert: (id) => sql(`INSERT INTO items VALUES (${id})`),
    stored: async () =>
      [...(await driver.query(driver.adapter.client, 'SELECT id FROM items ORDER BY id'))].map(
        ({ id }) => id,
      ),
  };
}

export const fails = (call, expected) => assert.rejects((async () => call())(), expected);

/** What a call throws or rejects with. */
export async function failureOf(call) {
  const [{ status, reason }] = await Promise.allSettled([(async () => call())()]);
  assert.is(status, 'rejected');
  return reason;
}

/** A method that inserts a row, and then throws if it is told to. */
export const writer = ({ method, insert }, options) =>
  method(function* (id, thrown) {
    yield insert(id);
    if (thrown) throw thrown;
    return id;
  }, options);

/** All the text of an error, however an ORM has wrapped it. */
export const textOf = (thrown) => inspect(thrown, { depth: 6 });
