import { decorate, decorator } from 'decorator-registry';
import { scoped, skippable } from 'decorator-registry/scope';
import { assert, greeter, lazyQuery, tag, test, warningsOf } from '../support/index.ts';

test('a global set in a scope whose callback takes no parameter warns once, also after an await', async () => {
  const Greeter = greeter();
  const request = () =>
    scoped(async () => {
      await Promise.resolve();
      decorator([Greeter, 'greet']).set(tag('a'));
    });
  const warnings = await warningsOf(() => Promise.all([request(), request()]));
  assert.equal([warnings.length, decorate([Greeter, 'greet'])], [1, 'a(a(x))']);
  assert.match(
    warnings[0],
    /Greeter\.greet: this set\(\) inside scoped\(\) is global.*scoped\(\(decorator\).*scoped\(\(_\)/,
  );
});

test('with the parameter, or outside the scope, a global set is silent', async () => {
  const handle = decorator([{ send() {} }, 'send']);
  const warnings = await warningsOf(() => {
    scoped((_) => handle.set(tag('a')));
    scoped(() => {});
    handle.set(tag('b'));
  });
  assert.equal([warnings, handle.list().length], [[], 2]);
});

for (const [name, run] of Object.entries({ 'scoped()': scoped, 'skip()': skippable(tag('a')).skip })) {
  test(`a lazy thenable that ${name} returns warns once, and is not started`, async () => {
    const query = lazyQuery(1);
    const warnings = await warningsOf(() =>
      assert.equal([run(() => query), run(() => query)], [query, query]),
    );
    assert.equal([warnings.length, query.started], [1, 0]);
    assert.ok(warnings[0].includes(`${name}: the callback returned a thenable`));
    assert.match(warnings[0], /await it in there.*\{ query \}/);
  });

  test(`one that is awaited inside ${name}, or returned in an object, is silent`, async () => {
    class Awaited {
      then = (resolve) => resolve(1);
    }
    const warnings = await warningsOf(() =>
      Promise.all([run(async () => new Awaited()), run(() => ({ query: new Awaited() }))]),
    );
    assert.equal(warnings, []);
  });
}
