import type { Timing } from '../helpers/index.js';
import { DecoratorError } from '../index.js';
import { isObject, isThenable } from '../util/index.js';
import { ValidationError, type Issue } from './error.js';
import type { Schema, Verdict } from './schema.js';
import { isZod, parseOnce, parseSync } from './zod.js';

/** The call whose values are parsed. */
interface Call {
  readonly method: string;
  readonly timing: Timing;
  /** What an issue calls the value at this position. */
  readonly argumentAt: (index: number) => Issue['argument'];
}

/** For a sync method, whose caller would take a promise for a truthy result. */
export const asyncSchemaError = (method: string): DecoratorError =>
  new DecoratorError(
    'INVALID_DECORATOR',
    `${method}: a schema is async, but the method is sync. Declare the method \`async\`, or use a sync schema.`,
  );

function verdictOf(schema: Schema, value: unknown, { method, timing }: Call): Verdict | PromiseLike<Verdict> {
  if (!isZod(schema)) return schema['~standard'].validate(value);
  if (timing === 'async') return parseOnce(schema, value);
  const verdict = parseSync(schema, value);
  if (verdict) return verdict;
  if (timing === 'sync') throw asyncSchemaError(method);
  return parseOnce(schema, value);
}

function valuesOf(verdicts: Verdict[], { method, argumentAt }: Call): unknown[] {
  if (!verdicts.some(({ issues }) => issues)) return verdicts.map(({ value }) => value);
  // `Array.from`, since some libraries use subclasses of Array.
  const issues = verdicts.flatMap((verdict, index) =>
    Array.from(verdict.issues ?? [], ({ path = [], message }) => ({
      argument: argumentAt(index),
      path: Array.from(path, (step) => (isObject(step) ? step.key : step)),
      message,
    })),
  );
  throw new ValidationError(method, issues);
}

/** Each value as its schema parses it, or a `ValidationError`. Never a promise if the call is sync. */
export function parse(
  schemas: readonly (Schema | undefined)[],
  values: readonly unknown[],
  call: Call,
): unknown[] | Promise<unknown[]> {
  const verdicts: (Verdict | PromiseLike<Verdict>)[] = [];
  try {
    for (const [index, schema] of schemas.entries()) {
      verdicts.push(schema ? verdictOf(schema, values[index], call) : { value: values[index] });
    }
    if (call.timing === 'sync' && verdicts.some(isThenable)) throw asyncSchemaError(call.method);
  } catch (error) {
    void Promise.allSettled(verdicts); // No one waits for these now.
    throw error;
  }
  if (!verdicts.some(isThenable)) return valuesOf(verdicts as Verdict[], call);
  return Promise.all(verdicts).then((settled) => valuesOf(settled, call));
}
