import { createRequire } from 'node:module';
import {
  before,
  decorate,
  decorator,
  events,
  explain,
  locked,
  methodsOf,
  shared,
  when,
} from 'decorator-registry';
import { scoped } from 'decorator-registry/scope';
import { transactions } from 'decorator-registry/transaction';
import { assert, gate, greeter, sharedTag, sleep, tag, test } from '../support/index.ts';
import { asyncTag, openScope, scopeWith } from './tools.ts';

const bothWays = (Greeter) => [new Greeter().greet(), decorate([Greeter, 'greet'])];

test("scoped gives its callback's result, sync or async, and lets its error through", async () => {
  const [promise, error] = [Promise.resolve(2), new Error('no')];
  assert.is(
    scoped(() => 1),
    1,
  );
  assert.is(
    scoped(() => promise),
    promise,
  );
  const Greeter = greeter();
  assert.throws(
    () =>
      scoped((decorator) => {
        decorator([Greeter, 'greet']).set(tag('a'));
        throw error;
      }),
    error,
  );
  assert.equal(bothWays(Greeter), ['x', 'x']);
});

test('a scoped decorator applies to plain calls and to decorate(), once, and in its flow alone', () => {
  const Greeter = greeter();
  const inScope = scopeWith([Greeter, 'greet'], tag('a'));
  assert.equal(
    inScope(() => bothWays(Greeter)),
    ['a(x)', 'a(x)'],
  );
  assert.equal(bothWays(Greeter), ['x', 'x']);
  assert.equal(
    scoped(() => bothWays(Greeter)),
    ['x', 'x'],
  );
});

test('concurrent flows each see their own, across awaits and timers', async () => {
  const service = { load: async (ms) => (await sleep(ms), 'x') };
  const flow = (id) =>
    scoped(async (decorator) => {
      await sleep(id % 3);
      if (id % 4) decorator([service, 'load']).set(asyncTag(id));
      await new Promise((resolve) => setImmediate(resolve));
      return Promise.all([service.load(id % 5), decorate([service, 'load'], [id % 2])]);
    });
  const ids = Array.from({ length: 100 }, (_, id) => id);
  assert.equal(
    await Promise.all(ids.map(flow)),
    ids.map((id) => Array(2).fill(id % 4 ? `${id}(x)` : 'x')),
  );
});

test('a scope lasts as long as its flow, past the end of the callback', async () => {
  const Greeter = greeter();
  const late = gate();
  scoped((decorator) => {
    decorator([Greeter, 'greet']).set(tag('a'));
    setTimeout(() => late.open(bothWays(Greeter)), 1);
  });
  assert.equal(
    [await late, bothWays(Greeter)],
    [
      ['a(x)', 'a(x)'],
      ['x', 'x'],
    ],
  );
});

test("a transaction's hook runs in the scope in which it was added", async () => {
  const [Greeter, seen] = [greeter(), []];
  const db = transactions({ client: 'none', transaction: async (work) => work('open') });
  const addHook = () => db.afterCommit(() => seen.push(new Greeter().greet()));
  await db.run(async () => {
    scopeWith([Greeter, 'greet'], tag('a'))(addHook);
    addHook();
  });
  assert.equal(seen, ['a(x)', 'x']);
});

test('the caller of scoped() is outside it, also after it has awaited the result', async () => {
  const Greeter = greeter();
  await scoped(async (decorator) => {
    await sleep(1);
    decorator([Greeter, 'greet']).set(tag('a'));
  });
  assert.equal(bothWays(Greeter), ['x', 'x']);
});

test("it stands outside its owner's global decorators whatever their priority, and installs none of them", () => {
  const Greeter = greeter();
  const handle = decorator([Greeter, 'greet']).set(tag('global'), { priority: 9 });
  const inScope = scopeWith([Greeter, 'greet'], tag('a'));
  assert.equal(
    inScope(() => bothWays(Greeter)),
    ['a(x)', 'a(global(x))'],
  );
  assert.equal(bothWays(Greeter), ['x', 'global(x)']);
  handle.install();
  assert.equal(
    inScope(() => bothWays(Greeter)),
    ['a(global(x))', 'a(global(x))'],
  );
});

test("an inner scope's decorators stand outside an outer's, and neither touches the other's", () => {
  const Greeter = greeter();
  const target = [Greeter, 'greet'];
  const outer = openScope();
  const [inner, sibling] = ['inner', 'sibling'].map((label) => outer(() => scopeWith(target, tag(label))));
  outer((decorator) => decorator(target).set(tag('outer'), { priority: 9 }));
  assert.equal(
    [outer, inner, sibling].map((run) => run(() => bothWays(Greeter))),
    [
      ['outer(x)', 'outer(x)'],
      ['inner(outer(x))', 'inner(outer(x))'],
      ['sibling(outer(x))', 'sibling(outer(x))'],
    ],
  );
  assert.equal(
    inner((decorator) => [decorator(target).forget().list(), new Greeter().greet()]),
    [[], 'outer(x)'],
  );
});

test("a scope's decorator function sets for that scope, from whichever flow it is called", () => {
  const Greeter = greeter();
  const inScope = openScope();
  const leaked = inScope((decorator) => decorator);
  const elsewhere = scoped(() => (leaked([Greeter, 'greet']).set(tag('a')), new Greeter().greet()));
  assert.equal([elsewhere, inScope(() => new Greeter().greet())], ['x', 'a(x)']);
});

test('names, priorities, forget and list work as in the registry, through any handle of the scope', () => {
  const Greeter = greeter();
  const b = tag('b');
  scoped((decorator) => {
    const [one, other] = [decorator([Greeter, 'greet']), decorator([Greeter, 'greet'])];
    one.set(tag('a'), { name: 'first', priority: 1 }).set(b);
    other.set(tag('c')).set(tag('A'), { name: 'first' });
    assert.is(new Greeter().greet(), 'A(c(b(x)))');
    assert.equal(one.list(), [
      { name: 'first', priority: 1 },
      { name: 'c', priority: 0 },
      { name: 'b', priority: 0 },
    ]);
    one.forget(b).forget('first');
    assert.is(new Greeter().greet(), 'c(x)');
    other.forget();
    one.set(b);
    assert.equal([new Greeter().greet(), other.list().length], ['b(x)', 1]);
  });
});

test("a scope cannot forget or replace the registry's decorators, nor a locked one of its own", () => {
  const Greeter = greeter();
  const global = tag('global');
  decorator([Greeter, 'greet']).set(global, { name: 'guard' }).install();
  scoped((decorator) => {
    const handle = decorator([Greeter, 'greet']).forget(global).forget('guard');
    handle.set(locked(tag('a')), { name: 'guard' }).forget();
    assert.throws(() => handle.forget('guard'), { code: 'LOCKED' });
    assert.throws(() => handle.set(tag('b'), { name: 'guard' }), { code: 'LOCKED' });
    assert.is(new Greeter().greet(), 'a(global(x))');
  });
});

test('a group is set, listed and forgotten as one', () => {
  const service = { one: () => '1', two: () => '2' };
  scoped((decorator) => {
    const group = decorator(methodsOf(service)).set(tag('a'));
    assert.equal([service.one(), service.two()], ['a(1)', 'a(2)']);
    decorator([service, 'one']).forget();
    const decorators = [{ name: 'a', priority: 0 }];
    assert.equal(group.list(), [
      { owner: service, key: 'two', kind: 'method', name: 'Object.two', installed: true, decorators },
    ]);
    assert.equal([group.forget().list(), service.two()], [[], '2']);
  });
});

test('every form of decorator works, with the context of the call', () => {
  const Greeter = greeter();
  const [receiver, contexts] = [new Greeter(), []];
  class Provider {
    wrap(next) {
      return tag('reference')(next);
    }
  }
  scoped((decorator) => {
    decorator([Greeter, 'greet'])
      .set(shared(sharedTag('shared')))
      .set([Provider, 'wrap'])
      .set(when(([name]) => name === 'y', tag('when')))
      .set(before((args, context) => void contexts.push(context)))
      .set((next, context) => (contexts.push(context), next));
    assert.equal(
      [receiver.greet(), receiver.greet('y')],
      ['reference(shared(x))', 'when(reference(shared(y)))'],
    );
  });
  const context = { instance: receiver, owner: Greeter, key: 'greet', kind: 'method', name: 'Greeter.greet' };
  assert.equal(contexts, [context, context, context]);
});

test("the registry's lists, explain() and the events of changes know nothing of scopes", () => {
  const [Greeter, Other] = [greeter(), greeter()];
  decorator([Greeter, 'greet']).set(tag('global'));
  const view = () => [
    decorator().list(),
    decorator([Greeter, 'greet']).list(),
    `${explain([Greeter, 'greet'])}`,
    `${explain([Other, 'greet'])}`,
  ];
  const [expected, heard] = [view(), []];
  for (const event of ['set', 'forget', 'install', 'uninstall']) events.on(event, () => heard.push(event));
  const inScope = openScope((decorator) =>
    decorator(methodsOf([Greeter, Other]))
      .set(tag('a'))
      .set(tag('b'))
      .forget('b'),
  );
  assert.equal([view(), inScope(view), heard], [expected, expected, []]);
});

test('a call fires the events that it would fire outside the scope, with the result that its caller gets', () => {
  const [Installed, Set, Bare] = [greeter(), greeter(), greeter()];
  decorator([Installed, 'greet']).set(tag('g')).install();
  decorator([Set, 'greet']).set(tag('g'));
  const results = [];
  events.on('return', ({ result }) => results.push(result));
  scopeWith(methodsOf([Installed, Set, Bare]), tag('a'))(() => [Installed, Set, Bare].forEach(bothWays));
  assert.equal(results, ['a(g(x))', 'a(g(x))', 'a(g(x))']);
});

test('install, uninstall, disposal and flush leave an open scope as it is', () => {
  const Greeter = greeter();
  const handle = decorator([Greeter, 'greet']).set(tag('g')).install();
  const inScope = scopeWith([Greeter, 'greet'], tag('a'));
  const after = (change) => (change(), [...inScope(() => bothWays(Greeter)), new Greeter().greet()]);
  assert.equal(
    after(() => handle.uninstall()),
    ['a(x)', 'a(g(x))', 'x'],
  );
  assert.equal(
    after(() => handle.install()),
    ['a(g(x))', 'a(g(x))', 'g(x)'],
  );
  assert.equal(
    after(() => handle[Symbol.dispose]()),
    ['a(x)', 'a(x)', 'x'],
  );
  assert.equal(
    after(() => inScope(() => decorator().flush())),
    ['a(x)', 'a(x)', 'x'],
  );
});

test("the registry's own decorator() is global inside a scope too", () => {
  const Greeter = greeter();
  scoped(() => decorator([Greeter, 'greet']).set(tag('g')).install());
  assert.is(new Greeter().greet(), 'g(x)');
});

test('the ESM and the CommonJS copy share their scopes and skips', () => {
  const require = createRequire(import.meta.url);
  const [core, scope] = [require('decorator-registry'), require('decorator-registry/scope')];
  assert.isNot(scope.scoped, scoped);
  for (const [outer, inner] of [
    [scoped, scope.scoped],
    [scope.scoped, scoped],
  ]) {
    const Greeter = greeter();
    const global = scope.skippable(tag('g'));
    core.decorator([Greeter, 'greet']).set(global);
    const calls = () => [
      ...bothWays(Greeter),
      core.decorate([Greeter, 'greet']),
      global.skip(() => decorate([Greeter, 'greet'])),
    ];
    const results = outer((first) => {
      first([Greeter, 'greet']).set(tag('a'));
      return inner((second) => (second([Greeter, 'greet']).set(tag('b')), calls()));
    });
    assert.equal(results, ['b(a(x))', 'b(a(g(x)))', 'b(a(g(x)))', 'b(a(x))']);
    assert.equal(calls(), ['x', 'g(x)', 'g(x)', 'x']);
  }
});
