import { DecoratorError } from '../index.js';
import { isFunction, isObject, show } from '../util/index.js';

/** What a schema says of a value. A failure may carry a `value` too, so only `issues` tells the two apart. */
export interface Verdict {
  readonly value?: unknown;
  readonly issues?:
    | readonly {
        readonly message: string;
        readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
      }[]
    | undefined;
}

/**
 * The part of a Standard Schema (https://standardschema.dev) that is used here.
 *
 * @example
 * const email: Schema<string> = z.email();
 */
export interface Schema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Verdict | PromiseLike<Verdict>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/** Refuses what is no schema. */
export function checkSchema(schema: unknown, subject: string): void {
  if (isObject(schema) && isFunction((schema as Partial<Schema>)['~standard']?.validate)) return;
  const problem = `expected a Standard Schema, got ${show(schema)}. Pass one from zod, valibot, arktype or the like.`;
  throw new DecoratorError('INVALID_ARGUMENT', `${subject}: ${problem}`);
}
