import { around, container, through, wrap } from 'decorator-registry';
import { assert, lazyQuery, sleep, test } from '../support/index.ts';

const error = new Error('no');
const repo = {
  find: (id) => `row ${id}`,
  give: (value) => value,
  fail(thrown) {
    throw thrown;
  },
  async failLater(thrown, ms) {
    await sleep(ms);
    throw thrown;
  },
};

const marking =
  (label) =>
  (args, next, { params }) =>
    `${label}${params.join('+')}(${next(args)})`;

class Marker {
  label = 'instance';
  static stamp = marking('static');
  handle(...args) {
    return marking(this.label)(...args);
  }
  other(...args) {
    return marking(`other ${this.label}`)(...args);
  }
}
const marker = Object.assign(new Marker(), { label: 'object' });

const FORMS = [
  [marking('function'), 'function'],
  [marker, 'object'],
  [Marker, 'instance'],
  [
    class {
      static handle = marking('static');
    },
    'static',
  ],
  [[marker, 'other'], 'other object'],
  [[Marker, 'other'], 'other instance'],
  [[Marker, 'stamp'], 'static'],
  ['fn', 'aliased'],
  ['fn:a', 'aliaseda'],
  ['object', 'object'],
  ['class@other', 'other instance'],
  ['class:a,b', 'instancea+b'],
  ['object@other:a@b,c:d', 'other objecta@b+c:d'],
];

function bindAliases() {
  container
    .bind('fn', () => marking('aliased'))
    .bind('object', () => marker)
    .bind('class', () => Marker);
}

test('every form of middleware works: alone, in a list, and through around()', () => {
  bindAliases();
  for (const [middleware, label] of FORMS) {
    assert.is(through(repo, middleware).find(7), `${label}(row 7)`);
    assert.is(through(repo, [middleware, 'fn']).find(7), `${label}(aliased(row 7))`);
    assert.is(wrap(repo, around(middleware)).find(7), `${label}(row 7)`);
  }
  assert.is(through(repo, []).find(7), 'row 7');
});

test('a pair that names a method is a reference even if there is such an alias; what all functions have is not', () => {
  container.bind('other', () => marking('alias')).bind('call', () => marking('alias'));
  assert.is(through(repo, [marker, 'other']).find(7), 'other object(row 7)');
  assert.is(through(repo, [marking('f'), 'call']).find(7), 'f(alias(row 7))');
});

test('an alias or class is resolved at call time, so rebinding swaps it out', () => {
  const view = through(repo, ['late', Marker]);
  container.singleton('late', () => marking('first'));
  assert.is(view.find(7), 'first(instance(row 7))');
  container.singleton('late', () => marking('second')).singleton(Marker, () => marker);
  assert.is(view.find(7), 'second(object(row 7))');
});

test('a middleware changes arguments, answers alone, and sees the call', async () => {
  assert.is(through(repo, ([id], next) => next([id + 1])).find(7), 'row 8');
  assert.is(
    await through(repo, async (args, next) => `${await next(args)}!`).give(sleep(1, 'late')),
    'late!',
  );
  const context = {
    instance: Marker,
    owner: Marker,
    key: 'stamp',
    kind: 'static',
    name: 'Marker.stamp',
    params: [],
  };
  assert.equal(through(Marker, (_, __, seen) => seen).stamp(), context);
});

test('errorsAsValues runs every after-part, then throws what is still the result', async () => {
  const seen = [];
  const noting = (args, next) => seen[seen.push(next(args)) - 1];
  const notingLater = async (args, next) => {
    const result = await next(args);
    return seen[seen.push(result) - 1];
  };
  assert.throws(() => through(repo, noting).fail(error), error);
  assert.equal(seen, []);

  const options = { errorsAsValues: true };
  assert.throws(
    () => through(repo, [(args, next) => noting(args, next), noting], options).fail(error),
    error,
  );
  await assert.rejects(through(repo, [notingLater, notingLater], options).failLater(error), error);
  assert.equal(seen, [error, error, error, error]);
});

test('errorsAsValues lets a middleware recover, and throws no value that was only returned', async () => {
  const options = { errorsAsValues: true };
  assert.is(through(repo, (args, next) => next(args).message, options).fail(error), 'no');
  const view = through(repo, (args, next) => next(args), options);
  assert.throws(() => view.fail(error), error);
  assert.is(view.give(error), error);
  const query = lazyQuery();
  assert.equal([view.give(query), query.started], [query, 0]);
  const outcomes = await Promise.allSettled([view.failLater('slow', 5), view.failLater('quick', 0)]);
  assert.equal(
    outcomes.map(({ reason }) => reason),
    ['slow', 'quick'],
  );
});

test('a malformed middleware or a missing handler is refused when the view is made', () => {
  const refused = (middleware, message) =>
    assert.throws(() => through(repo, middleware), { code: 'INVALID_DECORATOR', message });
  for (const text of ['', '@m', 'a@', 'a:', 'a@b@c', 'a b'])
    refused(text, new RegExp(`'${text}' is malformed\\. Pass`));
  refused(undefined, /expected a middleware, got undefined/);
  refused([marker, 5], /got 5/);
  refused({ handel() {} }, /Object\.handle: no such method\. Did you mean `handel`/);
  refused(class Empty {}, /Empty\.handle: no such method/);
  refused([repo, 'fnd'], /Object\.fnd: no such method\. Did you mean `find`/);
  assert.throws(() => through(repo, [], { errorAsValues: true }), {
    code: 'INVALID_ARGUMENT',
    message: /Did you mean/,
  });
});

test('what is wrong with an alias is said at the call, and the method does not run', () => {
  bindAliases();
  container.bind('number', () => 5);
  const call = (middleware) => () => through(repo, middleware).fail(error);
  assert.throws(call('objct:a'), { code: 'UNRESOLVED', message: /'objct'.*Did you mean `object`/ });
  assert.throws(call('object@otter'), {
    code: 'INVALID_DECORATOR',
    message: /Marker\.otter.*Did you mean `other`/,
  });
  assert.throws(call('number'), {
    code: 'INVALID_DECORATOR',
    message: /'number': expected a middleware, got 5/,
  });
});
