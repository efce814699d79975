// What the cache is told of transactions.

import { transactions } from 'decorator-registry/transaction';
import { processWide } from '../../lib/seams/global.ts';
import { assert, sleep, test } from '../support/index.ts';

const seam = processWide('transactions', {}).current;
const minimal = { client: 'outside', transaction: (work) => work('inside'), execute: async () => {} };
const error = new Error('refused');

test('a transaction is one object for its joined calls and savepoints, and each database has its own', async () => {
  const [db, other] = [transactions(minimal), transactions(minimal)];
  assert.equal(seam.open(), []);
  let late;
  await db.run(async () => {
    const [own] = seam.open();
    for (const nested of ['join', 'savepoint']) assert.is((await db.run(seam.open, { nested }))[0], own);
    assert.ok((await db.run(seam.open, { nested: 'new' }))[0] !== own);
    assert.is(new Set(await other.run(seam.open)).size, 2);
    assert.equal(seam.outside(seam.open), []);
    late = sleep(1).then(seam.open);
  });
  assert.equal(await late, []);
});

test('every watch around a use hears of it, however deep, and no sibling does', async () => {
  const [db, other] = [transactions(minimal), transactions(minimal)];
  const heard = [];
  const watch = (name, run) => seam.watch(() => heard.push(name), run);
  const useLater = () => sleep(1).then(db.current);
  await db.run(() =>
    Promise.all([
      watch('outer', () => watch('inner', () => other.run(() => db.run(useLater, { nested: 'savepoint' })))),
      watch('sibling', () => sleep(5)),
      watch('its own', () => db.run(useLater, { nested: 'new' })),
      watch('its own on another database', () => other.run(other.current)),
    ]),
  );
  await watch('none open', () => db.run(useLater));
  assert.equal(heard, ['outer', 'inner']);
});

test('work for the end is awaited before any hook, outside the transaction, however that ends', async () => {
  const lost = (work) => work('inside').then(() => Promise.reject(new Error('connection lost')));
  for (const [adapter, thrown, outcome] of [
    [minimal, undefined, 'committed'],
    [minimal, error, 'rolled back'],
    [{ ...minimal, transaction: lost }, undefined, 'unknown'],
  ]) {
    const log = [];
    const db = transactions(adapter, { onError: (each) => log.push(each) });
    const body = () => {
      db.afterEnd((each) => log.push(each));
      seam.open()[0].whenEnded(() => Promise.reject(error));
      seam.open()[0].whenEnded(() => sleep(2).then(() => log.push(db.current())));
      if (thrown) throw thrown;
    };
    await Promise.allSettled([db.run(body)]);
    assert.equal(log, [error, 'outside', outcome]);
  }
});

test('on a sync adapter it starts before the hooks, and work that comes after the end runs at once', () => {
  const db = transactions({ sync: true, client: 'client', execute() {} });
  const log = [];
  const [transaction] = db.run(() => {
    db.afterEnd(() => log.push('hook'));
    seam.open()[0].whenEnded(() => log.push(db.inTransaction()));
    return seam.open();
  });
  transaction.whenEnded(() => log.push('late'));
  assert.equal(log, [false, 'hook', 'late']);
});
