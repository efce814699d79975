import { container, decorate, facade, through } from 'decorator-registry';
import { assert, test } from '../support/index.ts';

class Repo {
  constructor(db) {
    this.table = db.table;
  }
  find() {}
  handle() {}
}
class Users extends Repo {}
class Admins extends Users {}

test('a subclass that needs its base class’s arguments is UNRESOLVED, wherever it is asked for', () => {
  const askers = [
    (Type) => container.resolve(Type),
    (Type) => decorate([Type, 'find']),
    (Type) => facade(Type, {}).find(),
    (Type) => through({ run() {} }, Type).run(),
  ];
  for (const Type of [Users, Admins]) {
    for (const ask of askers)
      assert.throws(() => ask(Type), { code: 'UNRESOLVED', message: /arguments for Repo/ });
  }
});

test('a subclass that passes the arguments itself is constructed, and its own error passes through', () => {
  const failure = new Error('no table');
  class Posts extends Repo {
    constructor() {
      super({ table: 'posts' });
    }
  }
  class Broken extends Repo {
    constructor() {
      super({});
      throw failure;
    }
  }
  assert.is(container.resolve(Posts).table, 'posts');
  assert.throws(() => container.resolve(Broken), failure);
});
