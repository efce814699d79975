// A cursor or a stream holds the connection, and COMMIT or ROLLBACK would wait behind it for good.

import { isFunction, type Fn } from '../../util/index.js';
import type { Session } from '../session/session.js';
import { ignore, replace } from './connections.js';
import { has } from './shape.js';

const ALL_ROWS = 2 ** 31 - 1;

/** If the method has failed, destroys the stream. If not, lets it run into memory, unless it is piped somewhere. */
export function endStream(stream: any, error: unknown, hasFailed: boolean): void {
  const state = stream['_readableState'];
  const pipes: unknown[] = state?.pipes ?? [];
  for (const next of pipes.filter((each) => has(each, '_transform'))) endStream(next, error, hasFailed);
  if (hasFailed) stream.on('error', ignore).destroy(error);
  else if (state && !pipes.length) {
    state.highWaterMark = ALL_ROWS;
    stream.read(0);
  }
}

/** A closed cursor says that there are no more rows, so this one refuses to be read instead. */
function endCursor(cursor: any, error: unknown, hasFailed: boolean): void {
  if (cursor.state === 'done' || cursor.state === 'error') return;
  if (!hasFailed && (cursor.state === 'busy' || cursor['_queue']?.length)) return; // Something is reading it.
  cursor.read = (_rows: number, callback?: Fn) => (callback ? callback(error) : Promise.reject(error));
  cursor.close(ignore);
}

/** For what pg takes in place of SQL, such as a `Cursor` or a `QueryStream`. */
export function watchSubmittable(query: any, session: Session): void {
  const isStream = has(query, 'pipe');
  if (!isStream && !has(query, 'read', 'close')) return;
  session.onMethodEnd((error, hasFailed) => {
    (isStream ? endStream : endCursor)(query, error, hasFailed);
    // If it still waits for its turn, closing does nothing. pg skips a query whose `submit` gives an error.
    if (query.destroyed || Object.hasOwn(query, 'read')) query.submit = () => error;
  });
}

/** For what mysql2 gives in place of a promise, if it gets no callback. */
export function watchCommand(command: any, session: Session): void {
  if (!isFunction(command.stream)) return;
  replace(command, 'stream', (original) => (...args) => {
    const stream = original(...args);
    session.onMethodEnd((error, hasFailed) => {
      command.on('error', ignore); // A destroyed stream listens no more.
      endStream(stream, error, hasFailed);
    });
    return stream;
  });
}

/** For a cursor in the form of an async iterator. */
export function watchIterator(iterator: any, session: Session): unknown {
  let isReading = false;
  let refusal: unknown;
  replace(iterator, 'next', (next) => async () => {
    if (refusal) throw refusal;
    isReading = true;
    const step = await Promise.resolve(next()).finally(() => (isReading = false));
    if (refusal) void iterator.return(); // It could not be closed in the midst of that step.
    return step;
  });
  session.onMethodEnd(async (error, hasFailed) => {
    if (isReading && !hasFailed) return;
    refusal = error;
    if (!isReading) await iterator.return();
  });
  return iterator;
}
