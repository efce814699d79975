// A mistake that would leave a method undecorated is refused, and one that throws is easy to trace.

import * as main from 'decorator-registry';
import { cache, evicts } from 'decorator-registry/cache';
import { skippable } from 'decorator-registry/scope';
import { traced } from 'decorator-registry/trace';
import { transactions } from 'decorator-registry/transaction';
import { validate, validateResult } from 'decorator-registry/validate';
import { z } from 'zod';
import { assert, test } from '../support/index.ts';
import { ATTACH } from './ways.ts';

const { after, around, before, during, locked, mapArgs, mapResult, onError, shared, through, use, when } =
  main;
const db = transactions({ client: {}, transaction: (work) => work({}) });
const tracer = {
  startActiveSpan: (name, options, run) => run({ end() {}, recordException() {}, setStatus() {} }),
};

const MAKERS = {
  after,
  around,
  before,
  during,
  locked,
  mapArgs,
  mapResult,
  onError,
  shared,
  when,
  cache,
  evicts,
  skippable,
  traced,
  validate,
  validateResult,
  transactional: db.transactional,
};

const MADE = {
  before: () => before(() => {}),
  after: () => after(() => {}),
  mapArgs: () => mapArgs((args) => args),
  mapResult: () => mapResult((result) => result),
  onError: () => onError((error) => Promise.reject(error)),
  during: () => during(() => () => {}),
  around: () => around((args, next) => next(args)),
  when: () =>
    when(
      () => false,
      (next) => next,
    ),
};

const BUILT_IN = {
  cache: () => cache(),
  validate: () => validate(z.any()),
  validateResult: () => validateResult(z.any()),
  traced: () => traced(tracer),
  transactional: () => db.transactional(),
};

for (const [way, attach] of Object.entries(ATTACH)) {
  test(`a maker that was not called is refused (${way})`, () => {
    for (const [name, maker] of Object.entries(MAKERS)) {
      const expected = { code: 'INVALID_DECORATOR', message: new RegExp(`Write ${name}\\(`) };
      assert.throws(() => attach(async () => {}, maker)(), expected);
    }
    assert.throws(() => attach(() => {}, use(before(() => {})))(), { message: /without use/ });
  });

  test(`a helper costs one stack frame of the library's, which has its name (${way})`, () => {
    const framesUnder = (it) => attach(() => new Error().stack, it)().split('\n');
    const ofLibrary = (frames) => frames.filter((frame) => /\/(lib|dist)\//.test(frame));
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 50;
    const bare = ofLibrary(framesUnder(shared((next) => next))).length;
    const stacks = Object.entries(MADE).map(([name, make]) => [name, ofLibrary(framesUnder(make()))]);
    Error.stackTraceLimit = stackTraceLimit;

    for (const [name, frames] of stacks) {
      // The second of `around` is the `next` that its middleware calls.
      assert.equal([name, frames.length - bare], [name, name === 'around' ? 2 : 1]);
      assert.match(frames.map((frame) => frame.split('(')[0]).join(), new RegExp(name));
    }
  });
}

test('a maker or a decorator is refused inside another decorator, and as a hook or a middleware', () => {
  const expected = { code: 'INVALID_DECORATOR' };
  for (const maker of Object.values(MAKERS)) {
    for (const outer of [locked, skippable, shared, (it) => when(() => true, it)])
      assert.throws(() => outer(maker), expected);
  }
  for (const make of Object.values({ ...MADE, ...BUILT_IN })) {
    for (const outer of [before, after, during, around, (it) => through({ run() {} }, it)]) {
      assert.throws(() => outer(make()), expected);
    }
  }
});

test('a decorator in @ syntax without use says to add it', () => {
  for (const [name, make] of Object.entries({ ...MADE, ...BUILT_IN })) {
    const expected = { code: 'INVALID_DECORATOR', message: new RegExp(`Write @use\\(${name}\\(`) };
    class Job {
      run() {}
    }
    assert.throws(
      () =>
        class {
          @make() run() {}
        },
      expected,
    );
    assert.throws(() => make()(Job, { kind: 'class', addInitializer() {} }), expected);
    // As `experimentalDecorators` calls it, on a member and on a class.
    assert.throws(() => make()(Job.prototype, 'run', { value: Job.prototype.run }), expected);
    assert.throws(() => make()(Job), expected);
  }
});

test('that advice keeps a lock, so that following it does not lose one', () => {
  for (const outer of [locked, skippable]) {
    const message = new RegExp(`Write @use\\(${outer.name}\\(before\\(`);
    assert.throws(
      () =>
        class {
          @outer(before(() => {})) run() {}
        },
      { message },
    );
  }
});

test('the caller is in the stack of an error thrown under five helpers', () => {
  class Job {
    run() {
      throw new Error('failed');
    }
  }
  const handle = main.decorator([Job, 'run']).install();
  for (const name of ['before', 'mapArgs', 'during', 'when', 'after']) handle.set(MADE[name]());
  function theCaller() {
    new Job().run();
  }
  assert.throws(theCaller, { stack: /theCaller/ });
});
