// zod's `~standard.validate` tries a sync parse, and after any throw starts again with an async one. So a sync
// schema that throws gives a promise, and an async check runs twice. zod's own two ways to parse do neither.

import { isFunction, read } from '../util/index.js';
import type { Schema, Verdict } from './schema.js';

type ZodResult = { success: true; data: unknown } | { success: false; error: Pick<Verdict, 'issues'> };

/** What zod 3, zod 4 and zod/mini have in common. */
export interface ZodSchema extends Schema {
  safeParse(value: unknown, options?: { jitless: boolean }): ZodResult;
  safeParseAsync(value: unknown): Promise<ZodResult>;
}

/** Whether the schema is zod's, and has the methods to parse with. */
export const isZod = (schema: Schema): schema is ZodSchema =>
  read(schema['~standard'], 'vendor') === 'zod' &&
  isFunction(read(schema, 'safeParse')) &&
  isFunction(read(schema, 'safeParseAsync'));

const verdictOf = (result: ZodResult): Verdict =>
  result.success ? { value: result.data } : { issues: result.error.issues };

/** zod 3 has no class for this error, so it is known by its words. */
const isAsyncError = (error: unknown): boolean =>
  error instanceof Error &&
  /during synchronous parse|^Synchronous parse encountered promise/.test(error.message);

/** zod 4's compiled object parser fails on `issues.length` of an async field. Its slow parser names the cause. */
const mayHideAsyncError = (error: unknown): boolean =>
  error instanceof TypeError && /\blength\b/.test(error.message);

/** The verdict of a sync parse, or `undefined` if the schema turns out to be async. */
export function parseSync(
  schema: ZodSchema,
  value: unknown,
  options?: { jitless: boolean },
): Verdict | undefined {
  try {
    return verdictOf(schema.safeParse(value, options));
  } catch (error) {
    if (isAsyncError(error)) return undefined;
    if (!options && mayHideAsyncError(error)) return parseSync(schema, value, { jitless: true });
    throw error;
  }
}

/** The verdict of an async parse, which suits every schema. */
export const parseAsync = (schema: ZodSchema, value: unknown): Promise<Verdict> =>
  schema.safeParseAsync(value).then(verdictOf);
