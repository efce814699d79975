import { wrap } from 'decorator-registry';
import { assert } from '../../support/index.ts';
import { holding, setUpWith } from '../tools.ts';

export function deletes(rule, create) {
  rule("delete of a class drops that call for every instance, an heir's too", async () => {
    const { Service, service, cached } = setUpWith(create);
    const receivers = [service, new Service(), new (class Heir extends Service {})()];
    const all = (id) => Promise.all(receivers.map((each) => each.run(id)));
    const [dropped, kept] = [await all(1), await all(2)];
    await cached.delete(Service, 1);
    assert.ok(Math.min(...(await all(1))) > Math.max(...dropped, ...kept));
    assert.equal(await all(2), kept);
  });

  rule('delete of a class beats a run in progress', async () => {
    const { began, end, body } = holding(1);
    const { Service, service, cached } = setUpWith(create, {}, body);
    const early = service.run();
    await began;
    await cached.delete(Service);
    end.open('old');
    assert.equal([await early, await service.run()], ['old', 2]);
  });

  for (const [how, options] of Object.entries({ 'by arguments': {}, 'by key': { key: ([id]) => id } })) {
    rule(`delete of a function drops the call on whatever it was made, ${how}`, async () => {
      for (const receiver of [undefined, null, 'text', { name: 'module' }, new (class Owner {})()]) {
        let runs = 0;
        const cached = create(options);
        const find = wrap(async () => ++runs, cached);
        const both = async () => [await find.call(receiver, 1), await find.call(receiver, 2)];
        await both();
        await cached.delete(find, 1);
        assert.equal(await both(), [3, 2]);
      }
    });
  }

  rule('plain data in place of the instance is reported once', async () => {
    for (const data of [{ id: 7 }, [7], new Date(7)]) {
      const { cached, errors } = setUpWith(create);
      for (let i = 0; i < 2; i++) await cached.delete(data);
      assert.equal(
        errors.map(({ code }) => code),
        ['INVALID_ARGUMENT'],
      );
      assert.match(errors[0].message, /plain data.*Write delete\(instance, \.\.\.args\)/);
    }
  });

  rule('an object with a method or a getter, and plain data for a `key`, are not reported', async () => {
    const [plain, keyed] = [setUpWith(create), setUpWith(create, { key: (_, { instance }) => instance.id })];
    await plain.cached.delete({ find() {} });
    await plain.cached.delete({
      get total() {
        return 1;
      },
    });
    await keyed.cached.delete({ id: 7 });
    assert.equal([plain.errors, keyed.errors], [[], []]);
  });
}
