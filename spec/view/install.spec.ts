import { container, decorator, facade, wrap } from 'decorator-registry';
import { spyOn } from 'tinyspy';
import { assert, greeter, tag, test } from '../support/index.ts';

test("install() on a class's facade is refused, and leaves the instance as it was", () => {
  const Greeter = greeter();
  const hooked = facade(Greeter, {});
  for (const view of [hooked, wrap(hooked, [])]) {
    const handle = decorator([view, 'greet']).set(tag('a'));
    assert.throws(() => handle.install(), {
      code: 'NOT_INSTALLABLE',
      message: /^Greeter\.greet: .* no fixed object/,
    });
    assert.equal([view.greet(), Reflect.ownKeys(container.resolve(Greeter))], ['x', []]);
  }
});

test("install() works on an object's facade", () => {
  const hooked = facade(new (greeter())(), {});
  decorator([hooked, 'greet']).set(tag('a')).install();
  assert.is(hooked.greet(), 'a(x)');
});

test("a spy on a class's facade comes off again where the instance has an install", () => {
  const Greeter = greeter();
  decorator([container.resolve(Greeter), 'greet'])
    .set(tag('a'))
    .install();
  const hooked = facade(Greeter, {});
  spyOn(hooked, 'greet').restore();
  assert.is(hooked.greet(), 'a(x)');
});
