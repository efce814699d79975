import { mock } from 'node:test';
import { facade, through, wrap } from 'decorator-registry';
import { spyOn } from 'tinyspy';
import { assert, greeter, tag, test } from '../support/index.ts';

const VIEWS = {
  wrap: (object) => wrap(object, tag('a')),
  through: (object) => through(object, (args, next) => `a(${next(args)})`),
  facade: (object) => facade(object, { postGreet: (args, result) => `a(${result})` }),
};

/** Each puts a spy that calls the original on a view, and gives the function that takes it off. */
const SPIES = {
  'by hand'(view) {
    const original = view.greet;
    view.greet = (...args) => original(...args);
    return () => (view.greet = original);
  },
  tinyspy: (view) => spyOn(view, 'greet').restore,
  'node:test'(view) {
    mock.method(view, 'greet');
    return () => mock.restoreAll();
  },
};

const OBJECTS = { inherited: () => new (greeter())(), own: () => ({ greet: (name = 'x') => name }) };

for (const [name, viewOf] of Object.entries(VIEWS)) {
  for (const [tool, spy] of Object.entries(SPIES)) {
    test(`a spy on a view neither doubles its decorators nor leaves them on the object (${name}, ${tool})`, () => {
      for (const make of Object.values(OBJECTS)) {
        const object = make();
        const view = viewOf(object);
        const restore = spy(view);
        assert.is(view.greet(), 'a(x)');
        restore();
        assert.equal([view.greet(), object.greet()], ['a(x)', 'x']);
      }
    });
  }

  test(`a function that was handed out before a spy came stays decorated, and does not reach the spy (${name})`, () => {
    const view = viewOf({ greet: () => 'x' });
    const handedOut = view.greet;
    view.greet = () => 'spy';
    assert.equal([handedOut(), view.greet()], ['a(x)', 'a(spy)']);
  });
}
