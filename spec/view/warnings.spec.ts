import { facade, guard, methodsOf, through, wrap } from 'decorator-registry';
import { assert, tag, test } from '../support/index.ts';

function warningsOf(action) {
  const { warn } = console;
  const warnings = [];
  console.warn = (message) => warnings.push(message);
  try {
    action();
    action();
  } finally {
    console.warn = warn;
  }
  return warnings;
}

function assertWarnsOnce(action, words) {
  const warnings = warningsOf(action);
  assert.is(warnings.length, 1);
  assert.match(warnings[0], words);
}

class Repository {
  async find() {}
  save() {}
  delete() {}
  *rows() {}
  toJSON() {}
}

test('a facade whose functions are no hooks warns once', () => {
  assertWarnsOnce(
    () => facade(Repository, { beforeSave() {} }),
    /facade\(Repository\): `beforeSave` is no hook.*`prefixes`/,
  );
});

test('a facade with no function, with one hook, or with its own prefixes is silent', () => {
  const warnings = warningsOf(() => {
    facade(Repository, {});
    facade(Repository, { count: 0 });
    facade(Repository, { preSave() {}, audit() {} });
    facade(Repository, { beforeDelete() {} }, { prefixes: { pre: 'before' } });
  });
  assert.equal(warnings, []);
});

test('methodsOf with `async: true` warns once of the plain methods that it leaves out', () => {
  assertWarnsOnce(
    () => methodsOf(Repository, { async: true }),
    /methodsOf\(Repository\): .*: save, delete\. .*`async: 'declared'`/,
  );
});

test("`async: 'declared'` makes the same choice in silence, as does `true` where other options leave the rest out", () => {
  class Users extends Repository {}
  const warnings = warningsOf(() => {
    for (const options of [
      { async: 'declared' },
      { async: true, except: ['save', 'delete'] },
      { async: true, match: /^find/ },
    ])
      assert.equal(methodsOf(Users, options), [[Users, 'find']]);
  });
  assert.equal(warnings, []);
});

const client = (name) =>
  Object.defineProperty(
    Object.assign(() => 'called', { get() {} }),
    'name',
    { value: name },
  );

test('a call of a wrapped function that has methods warns once, and goes undecorated', () => {
  const words = /this function has methods.*`calls: true`, or `calls: false`/;
  assertWarnsOnce(() => assert.is(wrap(client('http'), tag('a'))(), 'called'), words);
  assertWarnsOnce(() => through(client('api'), (args, next) => next(args))(), words);
});

test('it is silent with `calls` or `only`, with nothing but guards, and while only its methods are called', () => {
  const warnings = warningsOf(() => {
    for (const options of [{ calls: true }, { calls: false }, { only: ['get'] }])
      wrap(client('meant'), tag('a'), options)();
    wrap(
      client('guarded'),
      guard(() => true),
    )();
    wrap(client('namespace'), tag('a')).get();
  });
  assert.equal(warnings, []);
});
