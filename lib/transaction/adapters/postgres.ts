import { isFunction, read, type Fn } from '../../util/index.js';
import type { Adapter } from '../adapter.js';
import { adapterOf } from '../session/driver.js';
import type { Session } from '../session/session.js';
import { replace } from './connections.js';
import { endStream, watchIterator } from './readers.js';
import { checkDriver, has } from './shape.js';

interface Postgres<Tx> {
  // The last of its overloads, which is the one that inference reads.
  begin(options: string, work: (sql: Tx) => any): Promise<unknown>;
  unsafe(sql: string): PromiseLike<unknown>;
  readonly options: { readonly max: number };
}

const SOCKET_ERROR = /^(CONNECTION_|ECONN|EPIPE|ETIMEDOUT|EHOST|ENET)/;
const TERMINATED = '57P01';

const never = (): Promise<never> => new Promise(() => {});

/**
 * One transaction of postgres.js. Version 3.4 goes on sending over a connection that it has lost or given back,
 * which ends the process or lands in another call's transaction. So nothing is sent once the session is closed.
 */
export class PostgresTransaction {
  readonly #session: Session;
  /** Version 3.4 forgets the queries that wait in line when the connection is lost. */
  readonly #pending = new Set<any>();
  /** The error with which the connection was lost. */
  #loss: unknown;

  constructor(session: Session) {
    this.#session = session;
  }

  /** `begin` passes its argument to the driver's own. */
  run(begin: (callback: Fn) => Promise<unknown>, work: Fn): Promise<unknown> {
    const open = (callback: Fn): Promise<unknown> => {
      let hasBegun = false;
      return begin((sql) => ((hasBegun = true), callback(sql))).catch((error) =>
        // Version 3.4 fails a new connection's first query with the error that ended the old one.
        !hasBegun && error?.code === TERMINATED ? open(callback) : Promise.reject(error),
      );
    };
    return this.#runScope(open, work, () => Boolean(this.#loss));
  }

  /** The driver sends COMMIT or ROLLBACK when the callback settles. So once it `isOver`, the callback never does. */
  #runScope(open: (callback: Fn) => Promise<unknown>, work: Fn, isOver: () => boolean): Promise<unknown> {
    return new Promise((resolve, reject) => {
      let ownError: unknown;
      const callback = async (sql: Fn): Promise<unknown> => {
        const result = (async () => {
          const given = work(this.#watchSql(sql));
          return Array.isArray(given) ? Promise.all(given) : given;
        })();
        await result.catch((error: unknown) => (ownError = error));
        if (!isOver()) return result;
        resolve(result);
        return never();
      };
      open(callback).then(resolve, (error: unknown) => {
        if (error !== ownError) this.#noticeLoss(error);
        reject(error);
      });
    });
  }

  /** The method hears of a lost connection from its query, before `begin` rejects. */
  #noticeLoss(error: any): void {
    if (!SOCKET_ERROR.test(error?.code)) return;
    this.#loss = error;
    this.#session.close(error);
    for (const query of this.#pending) query.reject(error);
  }

  #watchSql(sql: Fn): Fn {
    const session = this.#session;
    const savepoint = async (...args: any[]): Promise<unknown> => {
      session.checkOpen();
      const isTagged = Array.isArray(args[0]);
      const [name, work] = isTagged ? [[], (inner: Fn) => inner(...args)] : [args.slice(0, -1), args.at(-1)];
      const open: Fn = (callback) => (sql as any).savepoint(...name, callback);
      return this.#runScope(open, work, () => session.isClosed);
    };
    return new Proxy(sql, {
      apply: (_, __, args) => this.#watchQuery(sql(...args)),
      get: (_, key) => {
        if (key === 'savepoint') return savepoint;
        if (key !== 'unsafe' && key !== 'file') return read(sql, key);
        return (...args: unknown[]) => this.#watchQuery((sql as any)[key](...args));
      },
    });
  }

  /** A query is lazy, and calls its `handler` when it starts. */
  #watchQuery(query: any): unknown {
    if (!has(query, 'handler', 'cursor')) return query;
    const session = this.#session;
    const { handler } = query;
    const send = (started: any): Promise<unknown> => {
      const answer = Promise.prototype.then.call(started); // Its own `then` takes longer than the method does.
      answer.then(
        (stream) => started.streaming && session.onMethodEnd((...end) => endStream(stream, ...end)),
        (error) => this.#noticeLoss(error),
      );
      this.#pending.add(started);
      handler(started);
      return answer.finally(() => this.#pending.delete(started));
    };
    query.handler = Object.assign((started: any) => {
      session.watch(started.strings.join('?'), () => send(started)).catch((error) => started.reject(error));
    }, handler);
    replace(query, 'cursor', (cursor) => (...args) => {
      const rows = cursor(...args.map((each) => (isFunction(each) ? this.#watchBatches(each) : each)));
      if (rows !== query)
        replace(rows, Symbol.asyncIterator, (iterate) => () => this.#watchCursor(iterate()));
      return rows;
    });
    return query;
  }

  /** The driver asks for more rows when a cursor's callback settles. */
  #watchBatches(callback: Fn): Fn {
    return (rows) => (async () => callback(rows))().finally(() => (this.#loss ? never() : undefined));
  }

  #watchCursor(iterator: object): unknown {
    replace(iterator, 'next', (next) => () => (this.#loss ? Promise.reject(this.#loss) : next()));
    replace(iterator, 'return', (close) => () => (this.#loss ? { done: true } : close()));
    return watchIterator(iterator, this.#session);
  }
}

/**
 * For postgres.js. Inside a transaction, `current()` is the transaction's `sql`.
 *
 * @example
 * const db = transactions(adapters.postgres(postgres(url)));
 */
export function postgres<Sql extends Postgres<any>>(
  sql: Sql,
): Adapter<Sql, Sql extends Postgres<infer Tx> ? Tx : never> {
  checkDriver(sql, 'postgres', 'what postgres() returns', ['begin', 'unsafe', 'end']);
  return adapterOf<Sql, any>({
    database: 'postgresql',
    client: sql,
    poolSize: sql.options.max,
    execute: (tx, text) => tx.unsafe(text),
    // It fails a transaction for any failed statement, unless that was in a savepoint of its own.
    savepoint: (tx, work) => tx.savepoint(work),
    transaction: ({ session, isolation, work }) =>
      new PostgresTransaction(session).run(
        (callback) => sql.begin(isolation ? `isolation level ${isolation}` : '', callback),
        (tx) => work(tx, (text) => tx.unsafe(text)),
      ),
  });
}
