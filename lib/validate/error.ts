import { isInstance, isObject, show } from '../util/index.js';

/**
 * One fault that a schema found.
 *
 * @example
 * const issue: Issue = { argument: 0, path: ['name'], message: 'is empty' };
 */
export interface Issue {
  /** The argument's position, from 0; or `'result'`. */
  readonly argument: number | 'result';
  /** The keys that lead to the value at fault. Empty for the argument itself. */
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

const BRAND = Symbol.for('decorator-registry/ValidationError');

// The input decides how many issues there are and how long they get, and messages end up in logs.
const MAX_ISSUES = 5;
const MAX_PATH = 100;
const MAX_MESSAGE = 200;

/** At most `limit` characters, never cut inside a surrogate pair. */
const shorten = (text: string, limit: number): string =>
  text.length > limit ? `${text.slice(0, limit - 1).replace(/[\ud800-\udbff]$/, '')}…` : text;

/** A key of a `Map` can be any value, even one that `String` refuses. */
const showKey = (key: unknown): string => (isObject(key) ? show(key, true) : String(key));

function describe({ argument, path, message }: Issue): string {
  const subject = argument === 'result' ? 'the result' : `argument ${argument}`;
  const place = path.length ? ` at ${shorten(path.map(showKey).join('.'), MAX_PATH)}` : '';
  return `${subject}${place}: ${shorten(String(message), MAX_MESSAGE)}`;
}

function summarize(issues: readonly Issue[]): string {
  const shown = issues.slice(0, MAX_ISSUES).map(describe).join('; ');
  return issues.length > MAX_ISSUES
    ? `${shown}; and ${issues.length - MAX_ISSUES} more in \`issues\``
    : shown;
}

/**
 * Arguments or a result that a schema rejected. The message names the first few issues, and `issues` has all.
 *
 * @example
 * if (error instanceof ValidationError) reply.status(400).send(error.issues);
 */
export class ValidationError extends Error {
  override name = 'ValidationError';
  readonly issues: readonly Issue[];

  constructor(method: string, issues: readonly Issue[]) {
    super(`${method}: ${summarize(issues)}`);
    this.issues = issues;
  }

  /** @internal */
  [BRAND](): void {}

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(this, BRAND, value);
  }
}
