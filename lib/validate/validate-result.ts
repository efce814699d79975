import { markMaker } from '../chain/index.js';
import { mapResult, shared, type Context, type Helper, type Subject } from '../index.js';
import { isAsyncCall } from '../target/index.js';
import { isThenable, named, type Fn } from '../util/index.js';
import { asyncSchemaError, parse } from './parse.js';
import { checkSchema, type Schema } from './schema.js';

/** A result that came without a promise. `mapResult` alone does not tell its hook whether it waited. */
class SyncResult {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }
}

function validating(schema: Schema, next: Fn, subject: Subject): Fn {
  function callMethod(this: unknown, ...args: unknown[]): unknown {
    const result: unknown = Reflect.apply(next, this, args);
    return isThenable(result) || isAsyncCall(subject, this) ? result : new SyncResult(result);
  }

  function parseResult(result: unknown, _args: unknown[], { name }: Context<unknown>): unknown {
    const isSync = result instanceof SyncResult;
    const parsed = parse([schema], [isSync ? result.value : result], {
      method: name,
      timing: isSync ? 'sync' : 'async',
      argumentAt: () => 'result',
    });
    if (!Array.isArray(parsed)) return parsed.then(([value]) => value);
    if (!isSync || !isThenable(parsed[0])) return parsed[0];
    // A sync schema with an async transform, which arktype allows.
    void Promise.allSettled(parsed);
    throw asyncSchemaError(name);
  }

  return (mapResult(parseResult) as Fn)(callMethod, subject);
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
  return named(
    'validateResult',
    shared((next, subject) => validating(schema, next, subject)),
  );
}
markMaker(validateResult);
