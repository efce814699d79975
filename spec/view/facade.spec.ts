import { container, facade } from 'decorator-registry';
import { assert, lazyQuery, sleep, test } from '../support/index.ts';

const error = new Error('invalid');

class Users {
  #rows = ['ada', 'bob'];
  runs = 0;
  get(index) {
    return this.#rows[index];
  }
  getAll() {
    this.runs++;
    return this.#rows;
  }
  async load(index) {
    this.runs++;
    return this.#rows[index];
  }
}
const runs = () => container.resolve(Users).runs;

test('a pre hook answers from a cache, and the post hook runs either way', () => {
  const hooks = {
    cached: undefined,
    posts: 0,
    preGetAll() {
      return this.cached && (() => this.cached);
    },
    postGetAll(_, result) {
      this.posts++;
      this.cached = result;
    },
  };
  const users = facade(Users, hooks);
  assert.equal([users.getAll(), users.getAll(), runs(), hooks.posts], [['ada', 'bob'], ['ada', 'bob'], 1, 2]);
});

test('a post hook replaces the result with anything but undefined', () => {
  assert.equal(facade(Users, { postGetAll: (_, rows) => rows.filter((row) => row !== 'bob') }).getAll(), [
    'ada',
  ]);
  assert.is(facade(Users, { postGet: () => null }).get(0), null);
});

test('a validating hook that is ordered first throws before the others run', () => {
  const ran = [];
  const hooks = {
    postGetAllCache: () => void ran.push('cache'),
    postGetAllValidate() {
      throw error;
    },
  };
  for (const order of [['postGetAllValidate'], { postGetAll: ['postGetAllValidate', 'postGetAllCache'] }]) {
    assert.throws(facade(Users, hooks, { order }).getAll, error);
  }
  assert.equal(ran, []);
  assert.throws(facade(Users, hooks).getAll, error);
  assert.equal(ran, ['cache']);
});

test('a hook belongs to the longest method name that fits, and may live on a class', () => {
  class Hooks {
    seen = [];
    prepare = 'no hook';
    preGetAll() {
      this.seen.push('getAll');
    }
    preGetAllowed(args, { name, instance }) {
      this.seen.push([name, args, instance instanceof Users]);
    }
  }
  const hooks = new Hooks();
  const users = facade(Users, hooks);
  users.get(1);
  users.getAll();
  assert.equal(hooks.seen, [['Users.get', [1], true], 'getAll']);
});

test('async methods and hooks work, and an async method always gives a promise', async () => {
  const users = facade(Users, {
    preLoad: async ([index]) => (index > 1 ? (asked) => `guest ${asked}` : undefined),
    postLoad: (_, name) => sleep(1, name.toUpperCase()),
    postLoadMark: (_, name) => `${name}!`,
  });
  assert.equal([await users.load(0), await users.load(5), runs()], ['ADA!', 'GUEST 5!', 1]);
  assert.is(
    await facade(Users, { preLoad: () => () => 'sync' })
      .load()
      .then(String),
    'sync',
  );
  await assert.rejects(facade(Users, { preLoad: () => JSON.parse('{') }).load(), { name: 'SyntaxError' });
});

test('a lazy result is started only for a post hook', async () => {
  const query = lazyQuery('rows');
  assert.is(facade({ find: () => query }, { preFind() {} }, { log() {} }).find().started, 0);
  assert.is(await facade({ find: () => query }, { postFind: (_, rows) => `${rows}!` }).find(), 'rows!');
});

test('the instance is resolved at call time, once a call', async () => {
  let made = 0;
  container.bind(Users, () => ({ id: ++made, get: () => made }));
  const users = await facade(Users, { postGet: (_, n) => n * 10 });
  const { get } = users;
  assert.equal([made, get(), users.get(), users.id, users.get === get], [0, 10, 20, 3, true]);
});

test('a class of abstract methods has its hooks matched against the instance', () => {
  abstract class Contract {
    abstract get(index: number): string;
  }
  const [good, bad] = ['postGet', 'postPut'].map((name) =>
    facade(Contract, { [name]: (_, row) => `${row}!` }),
  );
  container.singleton(Contract, () => new Users());
  assert.is(good.get(0), 'ada!');
  assert.throws(() => bad.get(0), { code: 'INVALID_DECORATOR', message: /`postPut` fits no method/ });
});

test('prefixes renames pre and post', () => {
  const hooks = { beforeGet: () => () => 'x', afterGet: (_, row) => `${row}!`, preGet: () => () => 'unused' };
  assert.is(facade(Users, hooks, { prefixes: { pre: 'before', post: 'after' } }).get(0), 'x!');
});

test('log hears of each hook and method that ran, was skipped or failed', async () => {
  const lines = [];
  const hooks = {
    preLoad: ([index]) => index && (() => 'cached'),
    preLoadOther() {},
    postLoad: async ([index]) => void (index && (await Promise.reject(error))),
  };
  const users = facade(Users, hooks, { log: (line) => lines.push(line) });
  await users.load(0);
  await assert.rejects(users.load(1), error);
  const steps =
    'preLoad ran,preLoadOther ran,load ran,postLoad ran,preLoad ran,preLoadOther skipped,load skipped,postLoad failed';
  assert.equal(
    lines,
    steps.split(',').map((step) => `Users.load: ${step}`),
  );
});

test('what is off is refused when the facade is made', () => {
  const refused = (code, message, hooks, options) =>
    assert.throws(() => facade(Users, hooks, options), { code, message });
  refused(
    'INVALID_DECORATOR',
    /facade\(Users\): the hook `preLaod` fits no method\. Did you mean `preLoad`/,
    { preLaod() {} },
  );
  refused('INVALID_DECORATOR', /`preGetter` fits no method/, { preGetter() {} });
  refused('INVALID_DECORATOR', /`preGet` is no function/, { preGet: 5 });
  refused('INVALID_DECORATOR', /expected an object of hooks/, Users);
  refused(
    'INVALID_ARGUMENT',
    /`order` names `preGot`.*Did you mean `preGet`/,
    { preGet() {} },
    { order: ['preGot'] },
  );
  refused('INVALID_ARGUMENT', /`order` names `postGet`/, { preGet() {} }, { order: { postGet: [] } });
  refused(
    'INVALID_ARGUMENT',
    /`order` names `preLoad`/,
    { preGet() {}, preLoad() {} },
    { order: { preGet: ['preLoad'] } },
  );
  refused('INVALID_ARGUMENT', /`order` must be/, {}, { order: 'preGet' });
  refused('INVALID_ARGUMENT', /`prefixes` are the same/, {}, { prefixes: { pre: 'post' } });
});
