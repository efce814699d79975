import { wrap } from 'decorator-registry';
import { evicts } from 'decorator-registry/cache';
import { assert, gate } from '../../support/index.ts';
import { byArgs, database, holding, pass, setUpWith, until } from '../tools.ts';

export const REMOVALS = {
  delete: ({ cached, service }) => cached.delete(service, 'a'),
  clear: ({ cached }) => cached.clear(),
  invalidate: ({ cached }) => cached.invalidate('a'),
  evicts: ({ cached }) =>
    wrap(
      async () => {},
      evicts(cached, () => ['a']),
    )(),
};

export function inTransactions(rule, create) {
  rule('in a transaction, nothing is read, kept or shared', async () => {
    const { db, inTransaction } = database();
    const { began, end, body } = holding(2);
    const { service } = setUpWith(create, { transactions: db }, body);
    await service.run('kept');
    const running = service.run('running');
    await began;
    const inside = await inTransaction(() =>
      Promise.all(['kept', 'running', 'new', 'new'].map((key) => service.run(key))),
    );
    end.open(2);
    assert.equal(inside, [3, 4, 5, 6]);
    assert.equal([await service.run('kept'), await running, await service.run('new')], [1, 2, 7]);
  });

  for (const [name, remove] of Object.entries(REMOVALS)) {
    async function setUp(transactions) {
      const subject = setUpWith(create, { transactions, tags: byArgs });
      await subject.service.run('a');
      return { read: () => subject.service.run('a'), drop: () => remove(subject) };
    }

    rule(`${name} in a transaction takes effect at the commit`, async () => {
      const { db, inTransaction } = database();
      const { read, drop } = await setUp(db);
      const [dropped, commit] = [gate(), gate()];
      const write = inTransaction(async () => (await drop(), dropped.open(), commit));
      await dropped;
      assert.is(await read(), 1);
      commit.open();
      await write;
      assert.is(await read(), 2);
    });

    rule(`${name} takes effect if its transaction or savepoint rolls back, too`, async () => {
      const { db, inTransaction } = database();
      const { read, drop } = await setUp(db);
      const failing = async () => (await drop(), Promise.reject(new Error('undo')));
      await assert.rejects(inTransaction(failing), /undo/);
      assert.is(await read(), 2);
      await inTransaction(() => assert.rejects(inTransaction(failing, { nested: 'savepoint' }), /undo/));
      assert.is(await read(), 3);
    });

    rule(`${name} takes effect if the outcome of its transaction is unknown`, async () => {
      let hooks;
      const { read, drop } = await setUp({
        inTransaction: () => !!hooks,
        afterEnd: (hook) => hooks.push(hook),
      });
      hooks = [];
      await drop();
      await Promise.all(hooks.map((hook) => hook('unknown')));
      hooks = undefined;
      assert.is(await read(), 2);
    });
  }

  rule(
    "a refresh runs outside its caller's transaction, also one that the cache was not told of",
    async () => {
      const { db, inTransaction } = database();
      const clients = [];
      const { service } = setUpWith(create, { ttl: 60_000, stale: 60_000 }, async () =>
        clients.push(db.current()),
      );
      await service.run();
      pass(60_000);
      assert.is(await inTransaction(() => service.run()), 1);
      await until(() => clients.length > 1);
      assert.equal(clients, ['pool', 'pool']);
    },
  );

  rule('a delete in a transaction takes its key at once, before the arguments can change', async () => {
    const { db, inTransaction } = database();
    const { service, cached } = setUpWith(create, { transactions: db });
    const query = { page: 1 };
    await service.run(query);
    await inTransaction(async () => (await cached.delete(service, query), query.page++));
    assert.is(await service.run({ page: 1 }), 2);
  });
}
