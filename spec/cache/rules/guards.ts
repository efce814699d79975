import { before, guard, locked } from 'decorator-registry';
import { assert, sleep } from '../../support/index.ts';
import { pass, setUpWith } from '../tools.ts';

export function guards(rule, create) {
  rule('a cache in front of a guard is neither read, refreshed nor written, and says so once', async () => {
    const { service, handle, errors, runs } = setUpWith(create, { ttl: 60_000, stale: 600_000 });
    await service.run('stale');
    pass(60_000);
    await service.run('fresh');
    let isAllowed = false;
    const isAdmin = () => isAllowed;
    const check = guard(isAdmin);
    handle.set(check, { priority: -1 });
    for (const id of ['stale', 'fresh'])
      await assert.rejects(async () => service.run(id), { code: 'DENIED' });
    isAllowed = true;
    assert.equal([await service.run('stale'), await service.run('new'), await service.run('new')], [3, 4, 5]);
    await sleep(5);
    assert.equal([runs(), errors.length], [5, 1]);
    assert.match(errors[0].message, /^Service\.run: guard\(isAdmin\) runs after the cache.*priority: -1/);
    assert.ok(!errors[0].message.includes('during'));
  });

  rule('for a locked before, the message offers `during`', async () => {
    const { service, handle, errors } = setUpWith(create);
    handle.set(locked(before(function audit() {})), { priority: -1 });
    assert.equal([await service.run(), await service.run()], [1, 2]);
    assert.match(errors[0].message, /before\(audit\) runs after the cache.*use `during`/);
  });

  rule('a cache behind a guard hits', async () => {
    const { service, handle, errors } = setUpWith(create);
    handle.set(guard(() => true));
    assert.equal([await service.run(), await service.run(), errors], [1, 1, []]);
  });
}
