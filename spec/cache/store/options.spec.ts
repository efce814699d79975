import { cache } from 'decorator-registry/cache';
import { Keyv } from 'keyv';
import { assert, test } from '../../support/index.ts';
import { storeRules } from '../rules/stores.ts';
import { byArgs, inStore, mapWith } from '../tools.ts';

storeRules('Keyv', () => ({ store: new Keyv(), name: 'test' }));

test('a class that would not come back whole is refused when the decorator is made', () => {
  class Money {
    #cents = 1;
    toJSON() {
      return this.#cents;
    }
  }
  const twin = () => class Twin {};
  const REFUSED = [
    [[class Bag extends Map {}], /has Bag, but a store cannot hold the contents of the built-in Map/],
    [[class Failure extends Error {}], /the built-in Error/],
    [[Buffer], /the built-in/],
    [[Money], /has Money, but a store cannot hold the private members of Money/],
    [[class Price extends Money {}], /has Price, but a store cannot hold the private members of Money/],
    [[twin(), twin()], /two classes named Twin.*Rename one/],
    [[twin(), undefined], /`classes\[1]` is undefined.*circular import/],
    [[class {}], /not a named class/],
    [twin(), /`classes` must be an array of classes/],
  ];
  for (const [classes, message] of REFUSED) {
    for (const store of [undefined, new Map()])
      assert.throws(() => cache({ store, name: 'test', classes }), { code: 'INVALID_ARGUMENT', message });
  }
});

test('a class may be listed twice, and may have any name', async () => {
  const Odd = Object.defineProperty(class {}, 'name', { value: 'Date"' });
  const { service, runs } = inStore({ classes: [Odd, Odd] }, async () => new Odd());
  await service.run();
  assert.equal([await service.run(), runs()], [new Odd(), 1]);
});

test('a function that throws, or gives what is no store, fails no call', async () => {
  const FAULTY = [
    [() => JSON.parse('{'), /JSON/],
    [async () => new Map(), /`store` gave an object.*no promise/],
  ];
  for (const [store, message] of FAULTY) {
    const { service, cached, errors } = inStore({ store });
    assert.equal([await service.run(), await service.run()], [1, 2]);
    assert.match(errors[0].message, message);
    await assert.rejects(cached.clear(), message);
  }
});

test('with `emitErrors: false`, a removal rejects if the adapter throws, and not for an absent key', async () => {
  const adapter = mapWith({ delete: () => Promise.reject(new Error('down')) });
  const { service, cached } = inStore({
    store: new Keyv({ store: adapter, emitErrors: false }),
    tags: byArgs,
  });
  await service.run('a');
  await cached.invalidate('never used');
  await assert.rejects(cached.invalidate('a'), /did not delete a key/);
  assert.is(await service.run('a'), 2);
});
