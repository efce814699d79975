import { adapters } from 'decorator-registry/transaction';
import * as newest from 'typeorm';
import * as older from 'typeorm03';
import { afterAll, assert } from '../../support/index.ts';
import { startPostgres } from '../support/servers.ts';
import { ABORTED, checksOn, error, joining, onOneConnection, onPool, rolledBack } from './shared.ts';

const postgres = await startPostgres();

async function open({ BaseEntity, DataSource, EntitySchema }, options) {
  class Item extends BaseEntity {}
  const schema = new EntitySchema({
    name: 'Item',
    target: Item,
    tableName: 'items',
    columns: { id: { type: Number, primary: true } },
    relations: { parent: { type: 'many-to-one', target: 'Item', lazy: true } },
  });
  const orm = await new DataSource({ ...options, entities: [schema], synchronize: true }).initialize();
  const items = orm.getRepository(Item);
  const custom = items.extend({
    add(id) {
      return this.insert({ id });
    },
  });
  return {
    orm,
    items,
    adapterOf: (given) => adapters.typeorm(orm, given),
    write: (id) => items.save({ id }),
    writeOn: (manager, id) => manager.save(Item, { id }),
    rows: async () => (await items.find({ order: { id: 'ASC' } })).map(({ id }) => id),
    ways: {
      repository: (id) => items.save({ id }),
      'custom repository': (id) => custom.add(id),
      'repository asked for later': (id) => orm.getRepository('Item').upsert({ id }, ['id']),
      'active record': (id) => Item.create({ id }).save(),
      'query builder': (id) =>
        orm.createQueryBuilder().insert().into(Item).values({ id }).useTransaction(true).execute(),
      manager: (id) => orm.manager.insert(Item, { id }),
      query: (id) => orm.query(`INSERT INTO items (id) VALUES (${id})`),
    },
    own: (body, level) => (level ? orm.transaction(level, body) : orm.transaction(body)),
    async byHand() {
      const runner = orm.createQueryRunner();
      await runner.connect();
      await runner.startTransaction();
      return {
        write: (id) => runner.manager.save(Item, { id }),
        commit: () => runner.commitTransaction().then(() => runner.release()),
        rollBack: () => runner.rollbackTransaction().then(() => runner.release()),
      };
    },
    close: () => orm.destroy(),
  };
}

function runners(check, typeorm) {
  check('a runner that was made outside keeps to itself', [1], async ({ db, orm }) => {
    const runner = orm.createQueryRunner();
    await rolledBack(db, () => runner.manager.save('Item', { id: 1 }));
    await runner.release();
  });

  check(
    'on `current()` a transaction stays a savepoint, which queries are part of',
    [1],
    async ({ db, write }) => {
      await db.run(async () => {
        await write(1);
        await assert.rejects(
          db.client.transaction(() => write(2).then(() => Promise.reject(error))),
          error,
        );
      });
    },
  );

  check('a runner shows whether its own transaction is over, and cannot end ours', [1, 2], async (t) => {
    await t.db.run(async () => {
      const runner = t.orm.createQueryRunner();
      await runner.startTransaction();
      await runner.manager.transaction(() => t.write(1));
      assert.ok(runner.isTransactionActive);
      await runner.commitTransaction();
      assert.ok(!runner.isTransactionActive);
      await runner.release();
      await t.write(2);
    });
    await assert.rejects(
      t.db.run(() => t.orm.createQueryRunner().rollbackTransaction()),
      ABORTED,
    );
  });

  if (typeorm === newest) {
    check('`await using` ends what a runner has begun, and nothing else', [2], async ({ db, orm }) => {
      async function write(id) {
        await using runner = orm.createQueryRunner();
        await runner.startTransaction();
        await runner.manager.save('Item', { id });
      }
      await rolledBack(db, () => write(1));
      await db.run(() => write(2));
    });
  }

  check(
    "a subscriber gets `data`, and its repository's queries join",
    [],
    async ({ db, orm, items, rows }) => {
      const afterInsert = ({ queryRunner: { data }, entity }) =>
        entity.id === 1 && items.insert({ id: data.next });
      orm.subscribers.push({ afterInsert });
      await rolledBack(db, async () => {
        await items.save({ id: 1 }, { data: { next: 2 } });
        assert.equal(await rows(), [1, 2]);
      }).finally(() => orm.subscribers.pop());
    },
  );

  check(
    'a lock can be taken, and a lazy relation loads during and after',
    [1, 2],
    async ({ db, items, own }) => {
      const load = (from) => from.findOne({ where: { id: 2 }, lock: { mode: 'pessimistic_write' } });
      const loaded = await db.run(async () => {
        await items.insert([{ id: 1 }, { id: 2, parent: { id: 1 } }]);
        assert.is((await (await load(items)).parent).id, 1);
        return [await load(items), await own((manager) => load(manager.withRepository(items)))];
      });
      for (const { parent } of loaded) assert.is((await parent).id, 1);
    },
  );
}

for (const [name, typeorm] of Object.entries({ TypeORM: newest, 'TypeORM 0.3': older })) {
  const { user: username, ...server } = postgres.connection;
  const pooled = checksOn(name, () => open(typeorm, { ...server, type: 'postgres', username, poolSize: 3 }));
  for (const part of [joining, onPool, runners]) part(pooled, typeorm);

  const single = checksOn(`${name} on SQLite`, () =>
    open(typeorm, { type: 'better-sqlite3', database: ':memory:' }),
  );
  for (const part of [joining, onOneConnection]) part(single);
}

afterAll(postgres.stop);
