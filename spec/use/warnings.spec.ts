import { guard, use } from 'decorator-registry';
import { assert, tag, test, warningsOf } from '../support/index.ts';

class Repository {
  find() {
    return 'found';
  }
}

test('@use on a class without methods of its own warns once, and decorates what it did', async () => {
  function define() {
    @use(tag('logged'))
    class Users extends Repository {}
    return Users;
  }
  const warnings = await warningsOf(() =>
    assert.equal([new (define())().find(), new (define())().find()], ['found', 'found']),
  );
  assert.is(warnings.length, 1);
  assert.match(warnings[0], /Users: the class has no methods of its own.*methodsOf.*remove this @use/);
});

test('it warns too of a decorator beside a guard, and of a guard that covers nothing', async () => {
  const warnings = await warningsOf(() => [
    @use(guard(() => true), tag('logged'))
    class Mixed extends Repository {},
    @use(guard(() => true))
    class Fields {
      find = () => 'found';
    },
  ]);
  assert.equal(
    warnings.map((text) => /(\w+): the class/.exec(text)[1]),
    ['Mixed', 'Fields'],
  );
});

test('a class with a method of its own, or with guards alone, is silent', async () => {
  const warnings = await warningsOf(() => [
    @use(tag('logged'))
    class Own extends Repository {
      save() {}
    },
    @use(guard(() => true))
    class Guarded extends Repository {},
  ]);
  assert.equal(warnings, []);
});
