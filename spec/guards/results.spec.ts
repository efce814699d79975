// A decorator never changes what kind of thing a call gives.

import {
  after,
  around,
  before,
  decorator,
  during,
  events,
  facade,
  locked,
  mapArgs,
  mapResult,
  onError,
  through,
  when,
} from 'decorator-registry';
import { validate } from 'decorator-registry/validate';
import { assert, exec, lazyQuery, test } from '../support/index.ts';
import { ATTACH } from './ways.ts';

const REFUSED = new Error('refused');
function refuse() {
  throw REFUSED;
}

const OBSERVERS = {
  before: () => before(() => {}),
  after: () => after(() => {}),
  onError: () => onError(refuse),
  during: () => during(() => () => {}),
  mapArgs: () => mapArgs((args) => args),
  around: () => around((args, next) => next(args)),
  'when, locked': () => when(() => true, locked(after(() => {}))),
};

const REFUSERS = {
  before: () => before(refuse),
  after: () => after(refuse),
  mapArgs: () => mapArgs(refuse),
  mapResult: () => mapResult(refuse),
  when: () => when(refuse, (next) => next),
  around: () => around(refuse),
  validate: () => validate({ '~standard': { version: 1, vendor: 'spec', validate: refuse } }),
};

class Request extends Promise {
  json() {
    return this.then(JSON.parse);
  }
}

for (const [way, attach] of Object.entries(ATTACH)) {
  test(`a hook that throws makes an async method reject, and a sync one throw (${way})`, async () => {
    for (const make of Object.values(REFUSERS)) {
      await assert.rejects(attach(async () => {}, make())(1), REFUSED);
      assert.throws(() => attach(() => {}, make())(1), REFUSED);
    }
  });

  test(`an async method gives a promise, whatever answers in its place (${way})`, async () => {
    const answering = [around(() => 'old'), around((args, next) => (next(args), 'old'))];
    for (const it of answering) assert.is(await attach(async () => 'new', it)().then(String), 'old');
  });

  test(`an observer leaves a promise its extras (${way})`, async () => {
    for (const make of Object.values(OBSERVERS)) {
      const original = Object.assign(Promise.resolve(1), { abort: () => 'aborted', id: 7 });
      const promise = attach(() => original, make())();
      assert.equal([promise.abort(), promise.id, await promise], ['aborted', 7, 1]);
      assert.equal(await attach(() => Request.resolve('[1]'), make())().json(), [1]);
    }
  });

  test(`an observer starts no lazy thenable, and hands on the very generator (${way})`, () => {
    for (const make of Object.values(OBSERVERS)) {
      const query = lazyQuery(1);
      assert.is(attach(() => query, make())(), query);
      assert.is(query.started, 0);
      const generator = (function* () {})();
      assert.is(attach(() => generator, make())(), generator);
    }
  });
}

test('middleware and facade hooks keep an async method async', async () => {
  const pages = { load: async () => 'new' };
  assert.is(
    await through(pages, () => 'old')
      .load()
      .then(String),
    'old',
  );
  assert.is(await through(pages.load, () => 'old')().then(String), 'old');
  assert.is(
    await facade(pages, { preLoad: () => () => 'old' })
      .load()
      .then(String),
    'old',
  );
  await assert.rejects(through(pages, refuse).load(), REFUSED);
  await assert.rejects(through(pages, refuse, { errorsAsValues: true }).load(), REFUSED);
  await assert.rejects(facade(pages, { preLoad: refuse }).load(), REFUSED);
});

test('listeners, a facade’s log and errors as values leave a promise its extras', () => {
  const http = { get: () => Object.assign(Promise.resolve(1), { abort: () => 'aborted' }) };
  assert.is(
    facade(http, { preGet() {} }, { log() {} })
      .get()
      .abort(),
    'aborted',
  );
  assert.is(
    through(http, (args, next) => next(args), { errorsAsValues: true })
      .get()
      .abort(),
    'aborted',
  );
  decorator([http, 'get'])
    .set((next) => next)
    .install();
  for (const name of ['call', 'return', 'throw']) {
    events.on(name, () => {});
    assert.is(http.get().abort(), 'aborted');
  }
});

/** The exit code of a program that calls `job.run()`, a method that rejects, once `setUp` has run. */
function statusOf(setUp, call = 'job.run()') {
  const source = `
    import { after, before, decorator, during, events, onError } from 'decorator-registry';
    const job = {
      run() {
        const promise = Promise.reject(new Error('failed'));
        return Object.assign(promise, { json: () => promise.then(JSON.parse) });
      },
    };
    const handle = decorator([job, 'run']).set(before(() => {})).install();
    ${setUp};
    ${call};`;
  return exec(process.execPath, ['--input-type=module', '-e', source]).status;
}

const WATCHING = [
  'handle.set(after(() => {}))',
  'handle.set(during(() => () => {}))',
  'handle.set(onError((error) => { throw error; }))',
  "events.on('call', () => {})",
];

/** It leaves the caller the very same promise, and so has to watch that one. */
const RETURN_LISTENER = "events.on('return', () => {})";

test('an observer hides no unhandled rejection', () => {
  for (const setUp of WATCHING) assert.equal([setUp, statusOf(setUp)], [setUp, 1]);
});

test('a caller who handles a failure through an extra gets no unhandled rejection', () => {
  for (const setUp of [...WATCHING, RETURN_LISTENER])
    assert.equal([setUp, statusOf(setUp, 'job.run().json().catch(() => {})')], [setUp, 0]);
});
