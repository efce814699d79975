import { decorate, decorator, facade, through, use, wrap } from 'decorator-registry';
import { transactions } from 'decorator-registry/transaction';
import { PGlite } from '@electric-sql/pglite';
import { afterAll, assert, test } from '../support/index.ts';

const pglite = new PGlite();
await pglite.exec('CREATE TABLE notes (text text)');
const db = transactions({ client: pglite, transaction: (work) => pglite.transaction(work) });
const kept = async () =>
  (await pglite.query('DELETE FROM notes RETURNING text')).rows.map(({ text }) => text);

const classWith = (method) => {
  class Notes {
    prefix = 'a ';
  }
  Notes.prototype.add = method;
  return Notes;
};

/** Each gives a function that calls the method, with `transactional()` attached in that way. */
const WAYS = {
  install(Notes) {
    decorator([Notes, 'add']).set(db.transactional()).install();
    return (...args) => new Notes().add(...args);
  },
  decorate(Notes) {
    decorator([Notes, 'add']).set(db.transactional());
    return (...args) => decorate([new Notes(), 'add'], args);
  },
  '@use'(Notes) {
    const descriptor = Object.getOwnPropertyDescriptor(Notes.prototype, 'add');
    const decorated = use(db.transactional())(Notes.prototype, 'add', descriptor);
    if (decorated) Object.defineProperty(Notes.prototype, 'add', decorated);
    return (...args) => new Notes().add(...args);
  },
  wrap: (Notes) => wrap(new Notes(), db.transactional()).add,
  'wrap of a function':
    (Notes) =>
    (...args) =>
      wrap(Notes.prototype.add, db.transactional()).apply(new Notes(), args),
  'through over wrap': (Notes) =>
    through(wrap(new Notes(), db.transactional()), (args, next) => next(args)).add,
  'facade over wrap': (Notes) => facade(wrap(new Notes(), db.transactional()), { preAdd() {} }).add,
};

async function add(text, thrown) {
  await db.current().query('INSERT INTO notes VALUES ($1)', [this.prefix + text]);
  if (thrown) throw thrown;
  return db.inTransaction();
}

for (const [way, attach] of Object.entries(WAYS)) {
  test(`by ${way}, a call commits or rolls back`, async () => {
    const call = attach(classWith(add));
    assert.is(await call('kept'), true);
    await assert.rejects(call('lost', new Error('no')), { message: 'no' });
    assert.equal(await kept(), ['a kept']);
  });

  test(`by ${way}, a generator is refused with a throw that its loop cannot miss`, () => {
    for (const generator of [function* () {}, async function* () {}])
      assert.throws(attach(classWith(generator)), {
        code: 'INVALID_TARGET',
        message: /a generator would run after/,
      });
  });
}

test('through takes run() as middleware, and refuses the decorator', async () => {
  const Notes = classWith(add);
  const notes = through(new Notes(), (args, next) => db.run(() => next(args)));
  await notes.add('kept');
  await assert.rejects(notes.add('lost', new Error('no')), { message: 'no' });
  assert.equal(await kept(), ['a kept']);
  assert.throws(() => through(new Notes(), db.transactional()), { code: 'INVALID_DECORATOR' });
});

test('transactional without its parentheses is refused', () => {
  assert.throws(() => wrap({ add }, db.transactional), {
    code: 'INVALID_DECORATOR',
    message: /transactional\(/,
  });
});

test('a plain method that returns a generator is rolled back', async () => {
  const returning = db.run(
    () => (db.current().query("INSERT INTO notes VALUES ('lost')"), (function* () {})()),
  );
  await assert.rejects(returning, { code: 'INVALID_TARGET' });
  assert.equal(await kept(), []);
});

afterAll(() => pglite.close());
