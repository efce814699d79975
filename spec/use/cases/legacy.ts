// Where legacy syntax says less.

import { use } from 'decorator-registry';
import { suffix, tag } from './tools.js';

export default function cases(test, assert) {
  const pair = (...decorations) => {
    const [first, second = () => {}] = decorations;
    class A {
      stored = '';
      @first
      @second
      get name() {
        return this.stored;
      }
      set name(value) {
        this.stored = value;
      }
    }
    return new A();
  };

  test('a getter and setter pair takes @use.get and @use.set, and no bare @use', () => {
    assert.is(Object.assign(pair(use.get(tag('a')), use.set(suffix('1'))), { name: 'x' }).name, 'a(x1)');
    assert.throws(() => pair(use(tag('a'))), {
      code: 'AMBIGUOUS_TARGET',
      message: /name: .*Write @use\.get/,
    });
  });

  test('a field is refused', () => {
    const define = () => {
      class A {
        @use(tag('a'))
        run = () => {};
      }
      return A;
    };
    assert.throws(define, { code: 'INVALID_TARGET', message: /cannot go on a field\. Make it a method/ });
  });
}
