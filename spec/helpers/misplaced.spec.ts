import { runInThisContext } from 'node:vm';
import { around, before, container, through, wrap } from 'decorator-registry';
import { assert, test } from '../support/index.ts';

const greeter = () => 'hello';
const repo = { find: (id) => `row ${id}`, greeter: () => greeter };

const DECORATORS = {
  'an arrow factory': (next) => (id) => next(id),
  'a minified one': runInThisContext('n=>(...a)=>n(...a)'),
  'one that takes the context':
    (next, { name }) =>
    (id) =>
      name + next(id),
  'one that uses apply': function (next, context) {
    return (...args) => next.apply(context.instance, args);
  },
  'a helper': before(() => {}),
  'a helper as `handle`': { handle: before(() => {}) },
  'an object whose `handle` is a factory': new (class {
    handle(next) {
      return (id) => next(id);
    }
  })(),
};

for (const [name, decorator] of Object.entries(DECORATORS)) {
  test(`${name} behind an alias is refused at each call, and its wrapper is no result`, () => {
    container.bind('audit', () => decorator);
    for (const view of [through(repo, 'audit'), wrap(repo, around('audit'))]) {
      assert.throws(() => view.find(7), {
        code: 'INVALID_DECORATOR',
        message: /^'audit': expected a middleware, got the decorator .*\(args, next\) => result/,
      });
    }
  });
}

function warningsOf(action) {
  const [warnings, { warn }] = [[], console];
  console.warn = (message) => warnings.push(message);
  try {
    action();
  } finally {
    console.warn = warn;
  }
  return warnings;
}

test('a middleware may give a function, with or without calling next', () => {
  const middleware = [
    (args, next) => next(args),
    (_args, _next) => greeter,
    () => greeter,
    runInThisContext('(e,t)=>[t(e)].map(e=>(e(),e))[0]'),
    { handle: ([id], next) => next([id]) },
  ];
  for (const each of middleware) {
    container.bind('audit', () => each);
    assert.equal(
      warningsOf(() => assert.is(through(repo, 'audit').greeter(), greeter)),
      [],
    );
  }
});

test('what takes no next and gives a function may be either, so it runs and warns once', () => {
  container.singleton('picker', () => (args) => [greeter][args.length]);
  const view = through(repo, 'picker');
  const warnings = warningsOf(() => assert.equal([view.greeter(), view.greeter()], [greeter, greeter]));
  assert.is(warnings.length, 1);
  assert.match(warnings[0], /'picker': .* takes no `next` and gave a function.*declare `next`/);
});

test('a middleware class in place of a decorator is pointed to around()', () => {
  class Log {
    handle() {}
  }
  assert.throws(() => wrap(repo, Log), {
    code: 'INVALID_DECORATOR',
    message: /got Log\..* around\(middleware\)/,
  });
});
