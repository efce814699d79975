import { DecoratorError, mapArgs, mapResult, type Helper } from '../index.js';
import { isThenable } from '../util/promises.js';
import { isFunction, isObject, named } from '../util/reflect.js';
import { show } from '../util/text.js';
import { ValidationError, type Issue } from './error.js';

interface Verdict {
  readonly value?: unknown;
  readonly issues?:
    | readonly {
        readonly message: string;
        readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
      }[]
    | undefined;
}

/** The part of a Standard Schema (https://standardschema.dev) that is used here. */
export interface Schema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Verdict | PromiseLike<Verdict>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/** Each schema's output in a box, so that a skipped argument differs from one that may be `undefined`. */
type Outputs<Schemas> = {
  [K in keyof Schemas]: Schemas[K] extends Schema<infer Output> ? [Output] : undefined;
};

function checkSchema(schema: unknown, subject: string): void {
  if (isObject(schema) && isFunction((schema as Partial<Schema>)['~standard']?.validate)) return;
  const problem = `expected a Standard Schema, got ${show(schema)}. Pass one from zod, valibot, arktype or the like.`;
  throw new DecoratorError('INVALID_ARGUMENT', `${subject}: ${problem}`);
}

/** The parsed value. A failure may carry a `value` too, so only `issues` tells the two apart. */
function valuesOf(
  verdicts: Verdict[],
  method: string,
  argumentAt: (index: number) => Issue['argument'],
): unknown[] {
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

/** Checks each value against its schema, and goes on at once unless a schema is async. */
function judge<T>(
  schemas: readonly (Schema | undefined)[],
  values: unknown[],
  proceed: (verdicts: Verdict[]) => T,
): T | Promise<T> {
  const verdicts: (Verdict | PromiseLike<Verdict>)[] = [];
  try {
    for (const [index, schema] of schemas.entries()) {
      verdicts.push(schema ? schema['~standard'].validate(values[index]) : { value: values[index] });
    }
  } catch (error) {
    void Promise.allSettled(verdicts); // No one waits for these now.
    throw error;
  }
  return verdicts.some(isThenable) ? Promise.all(verdicts).then(proceed) : proceed(verdicts as Verdict[]);
}

/**
 * Checks each argument against a schema (`undefined` skips one), and gives the method the parsed values.
 *
 * @example
 * decorator([Users, 'invite']).set(validate(z.email(), z.enum(['admin', 'member']).default('member')));
 */
export function validate<Schemas extends (Schema | undefined)[]>(
  ...schemas: Schemas
): Helper<any, any, any, { parsed: Outputs<Schemas> }>;
export function validate(...schemas: (Schema | undefined)[]): unknown {
  for (const [index, schema] of schemas.entries()) {
    if (schema !== undefined) checkSchema(schema, `validate(), argument ${index}`);
  }
  const parse = mapArgs((args: unknown[], { name }) =>
    judge(schemas, args, (verdicts) => {
      const parsed = [...valuesOf(verdicts, name, (index) => index), ...args.slice(schemas.length)];
      // An argument that was left out stays left out, unless its schema gave a default.
      while (parsed.length > args.length && parsed.at(-1) === undefined) parsed.pop();
      return parsed;
    }),
  );
  return named('validate', parse);
}

/**
 * Checks the result against a schema, and gives the caller the parsed value.
 *
 * @example
 * decorator([Api, 'fetchUser']).set(validateResult(z.object({ id: z.number() })));
 */
export function validateResult<Output>(schema: Schema<Output>): Helper<any, any, any, { result: Output }>;
export function validateResult(schema: Schema): unknown {
  checkSchema(schema, 'validateResult()');
  const parse = mapResult((result, _, { name }) =>
    judge([schema], [result], (verdicts) => valuesOf(verdicts, name, () => 'result')[0]),
  );
  return named('validateResult', parse);
}
