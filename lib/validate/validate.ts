import { markMaker } from '../chain/index.js';
import { checkingFirst, type Check } from '../helpers/index.js';
import { shared, type Helper } from '../index.js';
import { named } from '../util/index.js';
import { asyncSchemaError, parse } from './parse.js';
import { checkSchema, type Schema } from './schema.js';

/** Each schema's output in a box, so that a skipped argument differs from one that may be `undefined`. */
type Outputs<Schemas> = {
  [K in keyof Schemas]: Schemas[K] extends Schema<infer Output> ? [Output] : undefined;
};

/** The parsed arguments, then the rest. One that was left out stays left out, unless its schema gave a default. */
function merge(parsed: unknown[], args: unknown[]): unknown[] {
  const merged = [...parsed, ...args.slice(parsed.length)];
  while (merged.length > args.length && merged.at(-1) === undefined) merged.pop();
  return merged;
}

function checkOf(schemas: readonly (Schema | undefined)[]): Check {
  return {
    run(args, context, timingOf) {
      const call = { method: context.name, timing: timingOf(context), argumentAt: (index: number) => index };
      const parsed = parse(schemas, args, call);
      return Array.isArray(parsed) ? merge(parsed, args) : parsed.then((values) => merge(values, args));
    },
    asyncError: asyncSchemaError,
  };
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
    shared((next, subject) => named('validate', checkingFirst(checkOf(schemas), next, subject))),
  );
}
markMaker(validate);
