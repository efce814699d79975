import { facade } from 'decorator-registry';
import { assert, test } from '../support/index.ts';

class Posts {
  getAll() {
    return ['a'];
  }
}

test('a facade takes its hooks from the statics of a class, inherited ones too', () => {
  class Hooks {
    static extra = 'b';
    static postGetAll(args, posts) {
      return [...posts, this.extra];
    }
  }
  class MoreHooks extends Hooks {
    static extra = 'c';
  }
  assert.equal(
    [facade(Posts, Hooks).getAll(), facade(Posts, MoreHooks).getAll()],
    [
      ['a', 'b'],
      ['a', 'c'],
    ],
  );
});

test('a class whose hooks are on its instances is refused, since they would never run', () => {
  class Hooks {
    preGetAll() {}
  }
  class Mixed extends Hooks {
    static postGetAll() {}
  }
  for (const hooks of [Hooks, Mixed, () => {}]) {
    assert.throws(() => facade(Posts, hooks), { code: 'INVALID_DECORATOR', message: /hooks are all static/ });
  }
});
