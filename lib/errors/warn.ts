import { processWide } from '../seams/index.js';
import { DecoratorError, type ErrorCode } from './error.js';

const given = processWide('warnings', new Set<string>());

/** Where the warnings of an object with an `onError` go. Each such object is told once. */
export interface Listener {
  readonly told: Set<string>;
  readonly code: ErrorCode;
  report(error: DecoratorError): unknown;
}

/**
 * For what is probably a mistake, but which a program may mean. The problem names the cause, the fix, and how to
 * say that it is meant. The same words are said once: to the listener, or without one to the console.
 */
export function warnOnce(subject: string, problem: string, listener?: Listener): void {
  const message = `${subject}: ${problem}`;
  const told = listener?.told ?? given;
  if (told.has(message)) return;
  told.add(message);
  if (listener) listener.report(new DecoratorError(listener.code, message));
  else console.warn(`decorator-registry: ${message}`);
}
