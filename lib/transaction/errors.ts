import { DecoratorError } from '../index.js';

export const aborted = (subject: string, why: string, cause?: unknown): DecoratorError =>
  new DecoratorError('TRANSACTION_ABORTED', `${subject}: rolled back, because ${why}`, { cause });

export const SWALLOWED =
  "the database gave up after an error that was caught. Let the error through, or run that step with { nested: 'savepoint' }.";

export const closed = (subject: string): DecoratorError =>
  new DecoratorError(
    'TRANSACTION_CLOSED',
    `${subject}: its transaction is over, but work that it started goes on. Await that work, move it to afterCommit(), or give it { nested: 'new' }.`,
  );

export const invalid = (subject: string, problem: string): DecoratorError =>
  new DecoratorError('INVALID_ARGUMENT', `${subject}: ${problem}`);
