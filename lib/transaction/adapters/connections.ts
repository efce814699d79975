// What the adapters share of node-postgres and mysql2, which the ORMs are built on.

import type { Fn } from '../../util/index.js';
import type { Query } from '../session/dialect.js';
import type { Job } from '../session/driver.js';
import type { Session } from '../session/session.js';
import { has } from './shape.js';

interface Emitter {
  on(event: string, listener: Fn): unknown;
  off(event: string, listener: Fn): unknown;
}

export const ignore = (): void => {};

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

/** Replaces a method of this one object, until the returned function is called. */
export function replace(object: any, key: PropertyKey, make: (original: Fn) => Fn): () => void {
  const own = Object.getOwnPropertyDescriptor(object, key);
  object[key] = make(object[key].bind(object));
  return () => void (own ? Object.defineProperty(object, key, own) : delete object[key]);
}

/** Makes `object[key]` pass through the session, until the returned function is called. */
export function intercept(
  object: any,
  key: string,
  session: Session,
  sqlOf: (...args: any[]) => string,
): () => void {
  return replace(
    object,
    key,
    (send) =>
      (...args) =>
        session.watch(sqlOf(...args), () => send(...args)),
  );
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
