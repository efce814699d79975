import { isInstance } from '../util/brand.js';

export interface Issue {
  /** The argument's position, from 0; or `'result'`. */
  readonly argument: number | 'result';
  /** The keys that lead to the value at fault. Empty for the argument itself. */
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

const BRAND = Symbol.for('decorator-registry/ValidationError');

function describe({ argument, path, message }: Issue): string {
  const subject = argument === 'result' ? 'the result' : `argument ${argument}`;
  return `${subject}${path.length ? ` at ${path.map(String).join('.')}` : ''}: ${message}`;
}

/**
 * Arguments or a result that a schema turned away.
 *
 * @example
 * if (error instanceof ValidationError) reply.status(400).send(error.issues);
 */
export class ValidationError extends Error {
  override name = 'ValidationError';
  readonly issues: readonly Issue[];

  constructor(method: string, issues: readonly Issue[]) {
    super(`${method}: ${issues.map(describe).join('; ')}`);
    this.issues = issues;
  }

  /** @internal */
  [BRAND](): void {}

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(this, BRAND, value);
  }
}
