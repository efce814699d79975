// Transactions on one connection take turns, whichever `transactions()` or copy of the package opens them.

import { processWide } from '../seams/index.js';
import { mismatch } from './errors.js';

interface Line {
  /** How many hold the turn or wait for it. */
  length: number;
  last: Promise<void>;
  /** Whether the async flow that asks is inside the transaction that holds the turn. */
  isHolder: (() => boolean) | undefined;
}

const lines = processWide('transaction turns', new WeakMap<object, Line>());

/** Throws if a query that belongs to no transaction would land in one. */
export function checkNoTurn(subject: string, connection: object): void {
  if (!lines.get(connection)?.length) return;
  throw mismatch(
    subject,
    "another call's transaction holds the one connection, and this query would join it. Make this call transactional too, or use a pool.",
  );
}

/** Whether this async flow holds the turn, and so would wait for itself if it asked for another. */
export const holdsTurn = (connection: object): boolean => lines.get(connection)?.isHolder?.() ?? false;

/** Waits for the turn, and gives the function that passes it on. */
export async function takeTurn(connection: object, isHolder?: () => boolean): Promise<() => void> {
  const line = lines.get(connection) ?? { length: 0, last: Promise.resolve(), isHolder: undefined };
  lines.set(connection, line);
  const previous = line.last;
  let callNext: () => void;
  line.last = new Promise((resolve) => (callNext = resolve));
  line.length++;
  await previous;
  line.isHolder = isHolder;
  return () => {
    line.length--;
    line.isHolder = undefined;
    callNext();
  };
}
