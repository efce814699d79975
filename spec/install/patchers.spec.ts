import { decorate, decorator } from 'decorator-registry';
import { around } from 'monkey-around';
import shimmer from 'shimmer';
import { spyOn } from 'tinyspy';
import { assert, greeter, sharedTag, tag, test } from '../support/index.ts';

const theirs = sharedTag('theirs');

// Each wraps `greet`, and returns what unwraps it.
const PATCHERS = {
  shimmer(holder) {
    shimmer.wrap(holder, 'greet', theirs);
    return () => shimmer.unwrap(holder, 'greet');
  },
  'monkey-around': (holder) => around(holder, { greet: theirs }),
  tinyspy: (holder) => spyOn(holder, 'greet', theirs(holder.greet)).restore,
};

// What each does when it unwraps from beneath another wrapper: ours, or anyone's.
const FROM_BENEATH = {
  shimmer: ['ours(theirs(x))', 'theirs(x)'], // It declines.
  'monkey-around': ['ours(x)', 'x'], // It turns into a pass-through.
  tinyspy: ['x', 'x'], // It puts back what it found, which drops all that came later.
};

for (const [patcher, wrap] of Object.entries(PATCHERS)) {
  function scenario(steps, expected) {
    test(`${patcher}: ${steps.join(', ')}`, () => {
      const Greeter = greeter();
      const { greet } = Greeter.prototype;
      const handle = decorator([Greeter, 'greet']).set(tag('ours'));
      let unwrap;
      const actions = { ...handle, wrap: () => (unwrap = wrap(Greeter.prototype)), unwrap: () => unwrap() };
      assert.equal(
        steps.map((step) => (actions[step](), new Greeter().greet())),
        expected,
      );

      const last = expected.at(-1);
      assert.is(decorate([Greeter, 'greet']), `ours(${last})`);
      assert.is(handle.install() && new Greeter().greet(), `ours(${last})`);
      handle.uninstall();
      assert.is(Greeter.prototype.greet === greet, last === 'x');
    });
  }

  scenario(['install', 'wrap', 'unwrap', 'uninstall'], ['ours(x)', 'theirs(ours(x))', 'ours(x)', 'x']);
  scenario(['install', 'wrap', 'uninstall', 'unwrap'], ['ours(x)', 'theirs(ours(x))', 'theirs(x)', 'x']);
  scenario(['wrap', 'install', 'uninstall', 'unwrap'], ['theirs(x)', 'ours(theirs(x))', 'theirs(x)', 'x']);
  scenario(
    ['wrap', 'install', 'unwrap', 'uninstall'],
    ['theirs(x)', 'ours(theirs(x))', ...FROM_BENEATH[patcher]],
  );

  test(`${patcher}: installing again under it changes nothing, and over it runs once`, () => {
    const Greeter = greeter();
    const handle = decorator([Greeter, 'greet']).set(tag('ours')).install();
    wrap(Greeter.prototype);
    handle.install();
    assert.equal(
      [new Greeter().greet(), decorate([Greeter, 'greet'])],
      ['theirs(ours(x))', 'theirs(ours(x))'],
    );
    handle.uninstall().install();
    assert.is(new Greeter().greet(), 'ours(theirs(x))');
  });
}
