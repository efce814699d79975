import { isInstance } from '../util/index.js';

export type ErrorCode =
  | 'INVALID_TARGET'
  | 'AMBIGUOUS_TARGET'
  | 'INVALID_DECORATOR'
  | 'INVALID_ARGUMENT'
  | 'UNRESOLVED'
  | 'NOT_INSTALLABLE'
  | 'LOCKED'
  | 'DENIED'
  | 'TOO_MANY_DECORATORS'
  | 'TRANSACTION_ABORTED'
  | 'TRANSACTION_CLOSED'
  | 'TRANSACTION_MISMATCH'
  | 'TRANSACTION_UNKNOWN'
  | 'ASYNC_IN_SYNC_TRANSACTION';

const BRAND = Symbol.for('decorator-registry/DecoratorError');

/**
 * What the library throws when it refuses something. Your own errors pass through unwrapped.
 *
 * @example
 * if (error instanceof DecoratorError && error.code === 'UNRESOLVED') container.bind(Mailer, makeMailer);
 */
export class DecoratorError extends Error {
  override name = 'DecoratorError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }

  /** @internal */
  [BRAND](): void {}

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(this, BRAND, value);
  }
}

export function fail(code: ErrorCode, subject: string, problem: string): never {
  throw new DecoratorError(code, `${subject}: ${problem}`);
}
