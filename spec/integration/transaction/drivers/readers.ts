// A cursor or a stream holds the connection. `open(tx)` starts one over ROWS rows, more than any buffer takes.

import { PassThrough, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { assert } from '../../../support/index.ts';
import { error, fails, SAVEPOINT, writer } from '../../../transaction/conformance/harness.ts';

export const ROWS = 3000;
const CLOSED = { code: 'TRANSACTION_CLOSED' };

export async function count(rows) {
  let total = 0;
  for await (const _ of rows) total++;
  return total;
}

/** A row is written, a reader is opened and its first row is read, and then the method ends in this way. */
async function leaveOpen(t, open, end, options) {
  let rows;
  const call = t.db.run(async () => {
    await t.insert(1);
    rows = (await open(t.db.current()))[Symbol.asyncIterator]();
    await rows.next();
    await end();
  }, options);
  const [outcome] = await Promise.allSettled([call]);
  return { outcome, rest: { [Symbol.asyncIterator]: () => rows } };
}

function readers(check, what, open) {
  check(`${what} that is read to its end takes part`, [1], async (t) => {
    const read = async () => (await t.insert(1), count(await open(t.db.current())));
    assert.is(await t.db.run(read), ROWS);
  });

  check(`a method that throws with ${what} open is rolled back, and the reader is told`, [2], async (t) => {
    const { outcome, rest } = await leaveOpen(t, open, () => Promise.reject(error));
    assert.is(outcome.reason, error);
    await fails(() => count(rest), CLOSED);
    await writer(t)(2);
  });

  check(`a savepoint ends with ${what} open, whether it throws or returns`, [1, 2], async (t) => {
    await t.db.run(async () => {
      const failed = await leaveOpen(t, open, () => Promise.reject(error), SAVEPOINT);
      const returned = await leaveOpen(t, open, () => {}, SAVEPOINT);
      assert.equal([failed.outcome.reason, returned.outcome.status], [error, 'fulfilled']);
      await t.insert(2);
    });
  });

  check(`a method that throws before ${what} has started is rolled back`, [2], async (t) => {
    async function method() {
      void t.insert(1).catch(() => {}); // The reader has to wait behind it.
      await open(t.db.current());
      throw error;
    }
    await fails(() => t.db.run(method), error);
    await writer(t)(2);
  });
}

export function cursors(check, open, { canWait = true } = {}) {
  readers(check, 'a cursor', open);

  check('a method that returns with a cursor open commits, and the reader is told', [1, 2], async (t) => {
    const { outcome, rest } = await leaveOpen(t, open, () => {});
    assert.is(outcome.status, 'fulfilled');
    await fails(() => count(rest), CLOSED);
    await writer(t)(2);
  });

  if (!canWait) return;
  check('the commit waits for a cursor that is being read', [], async (t) => {
    let counted;
    await t.db.run(() => void (counted = count(open(t.db.current()))));
    assert.is(await counted, ROWS);
  });
}

export function streams(check, open) {
  readers(check, 'a stream', open);

  check('a stream that the method returns has all its rows, also through a transform', [1], async (t) => {
    const piped = async () => (await open(t.db.current())).pipe(new PassThrough({ objectMode: true }));
    const returned = [await t.db.run(() => open(t.db.current())), await t.db.run(piped)];
    await writer(t)(1);
    assert.equal(await Promise.all(returned.map(count)), [ROWS, ROWS]);
  });

  check('a stream that is piped somewhere keeps its pace, and the commit waits', [], async (t) => {
    let [written, stream] = [0];
    const write = (_row, _encoding, done) => (written++, setImmediate(done));
    const sink = new Writable({ objectMode: true, write });
    await t.db.run(async () => void (stream = await open(t.db.current())).pipe(sink));
    await finished(sink);
    assert.equal([written, stream.readableHighWaterMark < ROWS], [ROWS, true]);
  });
}
