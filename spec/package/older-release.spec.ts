// This release beside an older one in the same process, as when two dependencies bring one each.

import * as newer from 'decorator-registry';
import { assert, exec, greeter, sharedTag, tag, test } from '../support/index.ts';
import * as older from './older-release.min.mjs';

const OLDER = new URL('older-release.min.mjs', import.meta.url);
console.warn = () => {};

for (const [order, [first, second]] of Object.entries({
  'older first': [older, newer],
  'newer first': [newer, older],
})) {
  test(`each is a foreign patcher to the other, and comes off in any order (${order})`, () => {
    for (const off of [0, 1]) {
      const Greeter = greeter();
      const handles = [
        first.decorator([Greeter, 'greet']).set(tag('a')).install(),
        second.decorator([Greeter, 'greet']).set(tag('b')).install(),
      ];
      assert.equal([new Greeter().greet(), first.decorate([Greeter, 'greet'])], ['b(a(x))', 'b(a(x))']);
      handles[off].forget().uninstall();
      assert.is(new Greeter().greet(), off ? 'a(x)' : 'b(x)');
      handles[1 - off].forget().uninstall();
      assert.is(new Greeter().greet(), 'x');
    }
  });

  test(`shared decorators and helpers of one work in the other (${order})`, () => {
    let made = 0;
    const counted = first.shared((next) => (made++, sharedTag('shared')(next)));
    const helpers = [
      first.mapResult((text) => `${text}!`),
      first.when(() => true, tag('when')),
      first.around((args, next) => next(['y'])),
    ];
    const Greeter = greeter();
    const handle = second.decorator([Greeter, 'greet']).set(counted).install();
    for (const helper of helpers) handle.set(helper);
    assert.equal(
      [new Greeter().greet(), new Greeter().greet(), made],
      ['when(shared(y)!)', 'when(shared(y)!)', 1],
    );
    assert.is(second.wrap({ greet: (name) => name }, helpers).greet('x'), 'when(y)!');
  });
}

test('the newer warns once, whichever is loaded first, and not when it is alone', () => {
  const warningsOf = (...specifiers) => {
    const source = `${specifiers.map((each) => `await import('${each}');`).join('')}
      const { decorator } = await import('decorator-registry');
      for (const key of ['a', 'b']) decorator([{ [key]() {} }, key]).install();`;
    return exec(process.execPath, ['--input-type=module', '-e', source]).output.match(
      /an older release is loaded/g,
    )?.length;
  };
  assert.equal([warningsOf(OLDER), warningsOf('decorator-registry', OLDER), warningsOf()], [1, 1, undefined]);
});
