// What the adapters share of node-postgres and mysql2, which the ORMs are built on.

import { isFunction, isString, read, type Fn } from '../../util/index.js';
import type { Query } from '../session/dialect.js';
import type { Job } from '../session/driver.js';
import type { Session } from '../session/session.js';
import { has } from './shape.js';

interface Emitter {
  on(event: string, listener: Fn): unknown;
  off(event: string, listener: Fn): unknown;
}

const ignore = (): void => {};

function listenOnce(emitter: Emitter, event: string, listener: Fn): void {
  emitter.off(event, listener);
  emitter.on(event, listener);
}

/** A pg client that dies with no listener ends the process. With one, its queries fail, which is enough. */
export const guardClient = (client: unknown): void => {
  if (has(client, 'on', 'off')) listenOnce(client as Emitter, 'error', ignore);
};

/** Guards each client as the pool takes its own listener off. After `await pool.connect()` it can be too late. */
export function guardPool(pool: unknown): void {
  if (has(pool, 'on', 'off') && 'totalCount' in (pool as object))
    listenOnce(pool as Emitter, 'acquire', guardClient);
}

/** Closes a connection of pg, mysql2 or mariadb without waiting, so that the server rolls back and frees its locks. */
export function closeConnection(connection: any): void {
  (async () => (connection.destroy ? connection.destroy() : connection.end()))().catch(ignore);
}

const SENDERS: PropertyKey[] = ['query', 'execute', 'beginTransaction', 'commit', 'rollback'];

/** A promise-based connection of pg or mysql2, whose statements pass through the session. */
export function watched<Connection extends object>(connection: Connection, session: Session): Connection {
  return new Proxy(connection, {
    get(target, key) {
      const member = read(target, key);
      if (!isFunction(member) || !SENDERS.includes(key)) return member;
      return (...args: any[]): unknown => {
        const send = (): PromiseLike<unknown> => member.apply(target, args);
        const [first = key] = args;
        if (has(first, 'submit') || isFunction(args.at(-1))) return send(); // pg gives no promise for these.
        return session.watch(isString(first) ? first : String(first?.text ?? first?.sql), send);
      };
    },
  });
}

/** Makes `object[key]` pass through the session, until the returned function is called. */
export function intercept(
  object: any,
  key: string,
  session: Session,
  sqlOf: (...args: any[]) => string,
): () => void {
  const own = Object.getOwnPropertyDescriptor(object, key);
  const original: Fn = object[key];
  object[key] = (...args: unknown[]) => session.watch(sqlOf(...args), () => original.apply(object, args));
  return () => void (own ? Object.defineProperty(object, key, own) : delete object[key]);
}

/** For a driver without transactions of its own: runs the work, and ends the transaction that has begun. */
export async function workAndEnd<Tx>({ work }: Job<Tx>, tx: Tx, query: Query): Promise<void> {
  try {
    await work(tx, query);
  } catch (error) {
    await query('ROLLBACK');
    throw error;
  }
  await query('COMMIT');
}
