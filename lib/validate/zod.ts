// zod's `~standard.validate` tries a sync parse, and after any throw starts again with an async one. So a sync
// schema that throws gives a promise, and an async check runs twice. zod's own two ways to parse do neither.

import { isFunction, isObject, isThenable, obtain, read } from '../util/index.js';
import type { Schema, Verdict } from './schema.js';

type ZodResult = { success: true; data: unknown } | { success: false; error: Pick<Verdict, 'issues'> };

/** What zod 3, zod 4 and zod/mini have in common. */
export interface ZodSchema extends Schema {
  safeParse(value: unknown, options?: { jitless: boolean }): ZodResult;
  safeParseAsync(value: unknown): Promise<ZodResult>;
}

/** zod 4's work in progress. Its issues have no messages yet. */
interface Payload {
  value: unknown;
  issues: unknown[];
}

interface Zod4Schema extends ZodSchema {
  _zod: { run(payload: Payload, options: { async: boolean }): Payload | Promise<Payload> };
  clone(): Zod4Schema;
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

const isZod4 = (schema: ZodSchema): schema is Zod4Schema =>
  isFunction((schema as Partial<Zod4Schema>)['_zod']?.run) && isFunction(read(schema, 'clone'));

/** Only zod can word its issues. So a copy of the schema is given the finished payload, and parses nothing. */
function verdictOfPayload(schema: Zod4Schema, payload: Payload): Verdict {
  if (!payload.issues.length) return { value: payload.value };
  const copy = schema.clone();
  copy['_zod'].run = () => payload;
  return verdictOf(copy.safeParse(payload.value));
}

/** Whether a zod 3 schema, or one of a list, may hold a function of the user's. Nothing else is async there. */
function hasEffects(part: unknown, seen = new Set<unknown>()): boolean {
  if (!isObject(part) || seen.has(part)) return false;
  seen.add(part);
  if (Array.isArray(part)) return part.some((each) => hasEffects(each, seen));
  const definition = read(part, '_def') as { typeName?: string; shape?: () => object } | undefined;
  if (!definition) return false;
  if (/^Zod(Effects|Lazy|Promise)$/.test(String(definition.typeName))) return true;
  return hasEffects([...Object.values(definition), ...Object.values(definition.shape?.() ?? {})], seen);
}

const effects = new WeakMap<ZodSchema, boolean>();

/** The verdict of a parse that suits every schema, and runs each check once. It is a promise only where it has to be. */
export function parseOnce(schema: ZodSchema, value: unknown): Verdict | PromiseLike<Verdict> {
  if (isZod4(schema)) {
    // What `safeParseAsync` runs. It stays sync until it meets a promise.
    const payload = schema['_zod'].run({ value, issues: [] }, { async: true });
    return isThenable(payload)
      ? payload.then((late) => verdictOfPayload(schema, late))
      : verdictOfPayload(schema, payload);
  }
  const verdict = obtain(effects, schema, () => hasEffects(schema)) ? undefined : parseSync(schema, value);
  return verdict ?? schema.safeParseAsync(value).then(verdictOf);
}
