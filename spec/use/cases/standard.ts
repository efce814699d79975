// What only standard syntax can say.

import { decorator, mapArgs, mapResult, use } from 'decorator-registry';
import { tag } from './tools.js';

export default function cases(test, assert) {
  test('a getter and its setter each take their own decorators', () => {
    class User {
      #name = '';
      @use(mapResult((s) => s.toUpperCase()), mapResult((s) => `${s}_test`))
      get name() {
        return this.#name;
      }
      @use(mapArgs(([s]) => [s.trim()]))
      set name(value) {
        this.#name = value;
      }
    }
    assert.is(Object.assign(new User(), { name: ' ada byron ' }).name, 'ADA BYRON_TEST');
  });

  test('on an arrow-function field the decorators belong to each instance', () => {
    class A {
      id = 'x';
      @use(tag('a'))
      @use(
        (next, { instance }, calls = 0) =>
          () =>
            `${next()}${instance.id}${++calls}`,
      )
      run = () => this.id;
    }
    const [one, two] = [new A(), new A()];
    const { run } = one;
    decorator([two, 'run']).forget('a');
    assert.equal([run(), one.run(), two.run()], ['a(xx1)', 'a(xx2)', 'xx1']);
    decorator([one, 'run']).uninstall();
    assert.is(one.run(), 'x');
  });

  test('a field that holds no function and a #private method are refused', () => {
    class A {
      @use(tag('a'))
      size = 1;
    }
    assert.throws(() => new A(), {
      code: 'INVALID_TARGET',
      message: /size: the field holds 1, not a function/,
    });
    const define = () => {
      class B {
        @use(tag('a'))
        #run() {}
        run() {
          this.#run();
        }
      }
      return B;
    };
    assert.throws(define, { code: 'INVALID_TARGET', message: /#private member cannot be a target/ });
  });
}
