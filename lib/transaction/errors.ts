import { DecoratorError } from '../index.js';
import { processWide } from '../seams/index.js';

export const aborted = (subject: string, why: string, cause?: unknown): DecoratorError =>
  new DecoratorError('TRANSACTION_ABORTED', `${subject}: rolled back, because ${why}`, { cause });

const swallowedErrors = processWide('swallowed transaction errors', new WeakSet<object>());

/** The method returned, but the database had given its transaction up. */
export function swallowed(subject: string, cause?: unknown): DecoratorError {
  const why =
    "the database gave up after an error that was caught. Let the error through, or run that step with { nested: 'savepoint' }.";
  const error = aborted(subject, why, cause);
  swallowedErrors.add(error);
  return error;
}

export const isSwallowed = (error: object): boolean => swallowedErrors.has(error);

export const closed = (subject: string): DecoratorError =>
  new DecoratorError(
    'TRANSACTION_CLOSED',
    `${subject}: its transaction is over, but work that it started goes on. Await that work, move it to afterCommit() or outside(), or give it { nested: 'new' }.`,
  );

export const unanswered = (subject: string, cause: unknown): DecoratorError =>
  new DecoratorError(
    'TRANSACTION_UNKNOWN',
    `${subject}: COMMIT was sent and no answer came, so the work may have been kept. Look in the database before you repeat it.`,
    { cause },
  );

export const partlyCommitted = (subject: string, cause: unknown): DecoratorError =>
  new DecoratorError(
    'TRANSACTION_UNKNOWN',
    `${subject}: it could not commit, but a schema change, a procedure or its own COMMIT may have kept part of its work. Look in the database before you repeat it.`,
    { cause },
  );

export const mismatch = (subject: string, problem: string): DecoratorError =>
  new DecoratorError('TRANSACTION_MISMATCH', `${subject}: ${problem}`);

export const asyncInSync = (subject: string): DecoratorError =>
  new DecoratorError(
    'ASYNC_IN_SYNC_TRANSACTION',
    `${subject}: the method is async, and what it wrote after an await would escape the transaction. Make it sync, and await outside it.`,
  );

export const generator = (subject: string): DecoratorError =>
  new DecoratorError(
    'INVALID_TARGET',
    `${subject}: a generator would run after its transaction has ended. Return an array instead.`,
  );

export const invalid = (subject: string, problem: string): DecoratorError =>
  new DecoratorError('INVALID_ARGUMENT', `${subject}: ${problem}`);

export const noSecondConnection = (subject: string): DecoratorError =>
  invalid(
    subject,
    "the database has one connection, and the caller's transaction holds it, so a new one cannot open. Use { nested: 'savepoint' }, or call it from afterCommit().",
  );

export const hasCode = (error: unknown, ...codes: DecoratorError['code'][]): boolean =>
  error instanceof DecoratorError && codes.includes(error.code);
