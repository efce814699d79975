import { join } from 'node:path';
import { createNamespace, destroyNamespace } from 'cls-hooked';
import { adapters } from 'decorator-registry/transaction';
import { DataTypes, Sequelize } from 'sequelize';
import { afterAll, assert, scratch } from '../../support/index.ts';
import { startPostgres } from '../support/servers.ts';
import { checksOn, error, joining, onOneConnection, onPool, rolledBack } from './shared.ts';

const postgres = await startPostgres();

async function open(options) {
  const orm = new Sequelize({ ...options, logging: false });
  const Item = orm.define(
    'item',
    { id: { type: DataTypes.INTEGER, primaryKey: true } },
    { timestamps: false },
  );
  await orm.sync();
  return {
    orm,
    Item,
    adapterOf: (given) => adapters.sequelize(orm, given),
    write: (id) => Item.create({ id }),
    writeOn: (transaction, id) => Item.create({ id }, { transaction }),
    rows: async () => (await Item.findAll({ order: ['id'] })).map(({ id }) => id),
    ways: {
      create: (id) => Item.create({ id }),
      save: (id) => Item.build({ id }).save(),
      bulkCreate: (id) => Item.bulkCreate([{ id }]),
      upsert: (id) => Item.upsert({ id }),
      findOrCreate: (id) => Item.findOrCreate({ where: { id } }),
      'query interface': (id) => orm.getQueryInterface().bulkInsert('items', [{ id }]),
      query: (id) => orm.query(`INSERT INTO items VALUES (${id})`),
    },
    own: (body, isolationLevel) =>
      isolationLevel ? orm.transaction({ isolationLevel }, body) : orm.transaction(body),
    async byHand() {
      const transaction = await orm.transaction();
      return {
        write: (id) => Item.create({ id }, { transaction }),
        commit: () => transaction.commit(),
        rollBack: () => transaction.rollback(),
      };
    },
    close: () => orm.close(),
  };
}

function models(check) {
  check('a query that names a transaction, or `null`, keeps it', [1, 2], async ({ db, orm, writeOn }) => {
    const transaction = await orm.transaction();
    await rolledBack(db, () => Promise.all([writeOn(transaction, 1), writeOn(null, 2)]));
    await transaction.commit();
  });

  check('on `current()` a transaction stays a savepoint', [1], async ({ db, orm, write }) => {
    await db.run(async () => {
      await write(1);
      const failing = () => write(2).then(() => Promise.reject(error));
      await assert.rejects(orm.transaction({ transaction: db.current() }, failing), error);
    });
  });

  check(
    "a model's hook sees the transaction, and no other instance is touched",
    [1],
    async ({ db, Item, write }) => {
      const log = [];
      Item.afterCreate('log', (_, { transaction }) => transaction.afterCommit(() => log.push('committed')));
      await db.run(() => write(1).then(() => log.push('written')));
      Item.removeHook('afterCreate', 'log');
      assert.equal([log, Object.hasOwn(Sequelize, '_cls')], [['written', 'committed'], false]);
    },
  );

  check('one that was begun by hand is finished at its commit', [], async ({ db, byHand }) => {
    await db.run(async () => {
      const { write, commit, rollBack } = await byHand();
      await commit();
      await assert.rejects(write(1), /commit has been called/);
      await assert.rejects(rollBack(), /finished with state: commit/);
    });
  });

  check('`client` given as a transaction is refused', [], async ({ db, writeOn }) => {
    await assert.rejects(
      db.run(() => writeOn(db.client, 1)),
      { code: 'INVALID_ARGUMENT', message: /has no client/ },
    );
  });

  const withCls = (body) => async (t) => {
    Sequelize.useCLS(createNamespace('spec'));
    await body(t).finally(() => (Reflect.deleteProperty(Sequelize, '_cls'), destroyNamespace('spec')));
  };

  check(
    'under `useCLS()`, `outside` still leaves, and other transactions are still found',
    [2],
    withCls(async ({ db, write, own }) => {
      await rolledBack(db, () => write(1).then(() => db.outside(() => write(2))));
      await assert.rejects(
        own(() => write(3).then(() => Promise.reject(error))),
        error,
      );
    }),
  );

  check(
    'with no `ambient`, a query that joins by `useCLS()` is not reported',
    [],
    withCls(({ db, write }) => rolledBack(db, () => write(1))),
    {},
  );
}

const { user: username, ...server } = postgres.connection;
const pooled = checksOn('Sequelize', () =>
  open({ ...server, dialect: 'postgres', username, pool: { max: 3 } }),
);
for (const part of [joining, onPool, models]) part(pooled);

joining(
  checksOn('Sequelize on SQLite', () => open({ dialect: 'sqlite', storage: join(scratch(), 'spec.db') })),
);

const inMemory = checksOn('Sequelize in memory', () => open({ dialect: 'sqlite', storage: ':memory:' }));
for (const part of [joining, onOneConnection]) part(inMemory);

afterAll(postgres.stop);
