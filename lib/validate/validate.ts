import { mapArgs, shared, type Context, type Helper, type Subject } from '../index.js';
import { findProperty, isAsyncCall, isThenable, markMaker, named, read, type Fn } from '../util/index.js';
import { asyncSchemaError, parse, type Timing } from './parse.js';
import { checkSchema, type Schema } from './schema.js';

/** Each schema's output in a box, so that a skipped argument differs from one that may be `undefined`. */
type Outputs<Schemas> = {
  [K in keyof Schemas]: Schemas[K] extends Schema<infer Output> ? [Output] : undefined;
};

/** What the method's declaration says. A plain method may or may not return a promise. */
function declaredTiming(context: Context<unknown>): Timing {
  const { instance, key, kind } = context;
  if (kind === 'set') return 'sync';
  if (isAsyncCall(context, instance)) return 'async';
  const method: unknown = findProperty(Object(instance), key)?.value;
  return method && String(read(method, Symbol.toStringTag)).endsWith('GeneratorFunction')
    ? 'sync'
    : 'unknown';
}

/** The parsed arguments, then the rest. One that was left out stays left out, unless its schema gave a default. */
function merge(parsed: unknown[], args: unknown[]): unknown[] {
  const merged = [...parsed, ...args.slice(parsed.length)];
  while (merged.length > args.length && merged.at(-1) === undefined) merged.pop();
  return merged;
}

/**
 * Arguments are parsed before the method can show whether it returns a promise. So where its declaration
 * does not say, its earlier results do.
 */
function validating(schemas: readonly (Schema | undefined)[], next: Fn, subject: Subject): Fn {
  let observed: Timing = 'unknown';
  let hasReturnedPromise = false;

  function parseArgs(args: unknown[], context: Context<unknown>): unknown[] | Promise<unknown[]> {
    const declared = declaredTiming(context);
    const timing = declared === 'unknown' ? observed : declared;
    const parsed = parse(schemas, args, { method: context.name, timing, argumentAt: (index) => index });
    if (Array.isArray(parsed)) return [merge(parsed, args), false];
    return parsed.then((values) => [merge(values, args), declared === 'unknown']);
  }

  /** `hasGuessed`: the caller was given a promise, though the method is not declared `async`. */
  function callMethod(this: unknown, args: unknown[], hasGuessed: boolean): unknown {
    const result: unknown = Reflect.apply(next, this, args);
    if (isThenable(result)) {
      hasReturnedPromise = true;
      if (hasGuessed) observed = 'async';
      else if (observed === 'sync') observed = 'unknown';
    } else if (!hasReturnedPromise) {
      observed = 'sync';
      if (hasGuessed) throw asyncSchemaError(subject.name);
    }
    return result;
  }

  return (mapArgs(parseArgs) as Fn)(callMethod, subject);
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
  return named(
    'validate',
    shared((next, subject) => validating(schemas, next, subject)),
  );
}
markMaker(validate);
