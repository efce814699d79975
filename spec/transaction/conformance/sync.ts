// What holds on a synchronous driver alone.

import { assert, sleep } from '../../support/index.ts';
import { ONE_CONNECTION, writer } from './harness.ts';

export function synchronous(check) {
  check('an async method is refused, and writes nothing', [], async (t) => {
    const refused = { code: 'ASYNC_IN_SYNC_TRANSACTION', message: /the method is async.*Make it sync/ };
    const escaping = async () => [t.insert(1), await sleep(1), t.insert(2)];
    assert.throws(t.plain(escaping), refused);
    assert.throws(
      t.plain(() => escaping()),
      refused,
    );
    await sleep(10);
  });

  check("'new' opens a transaction, but not inside another", [1], (t) => {
    const fresh = writer(t, { nested: 'new' });
    fresh(1);
    assert.throws(
      t.plain(() => fresh(2)),
      ONE_CONNECTION,
    );
  });

  check('run() refuses an async callback, and `retry` is refused', [], (t) => {
    assert.throws(() => t.db.run(async () => t.insert(1)), { code: 'ASYNC_IN_SYNC_TRANSACTION' });
    assert.throws(() => t.db.transactional({ retry: 1 }), {
      code: 'INVALID_ARGUMENT',
      message: /cannot `retry`/,
    });
  });
}
