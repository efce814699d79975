// `rollbackIf`: the result travels through the rollback as an error, and is a result again for the caller.

import { isThenable } from '../util/index.js';
import { asyncInSync } from './errors.js';

export class Rollback extends Error {
  readonly result: unknown;

  constructor(result: unknown) {
    super('`rollbackIf` asked for a rollback.');
    this.result = result;
  }
}

/** Gives the method's result, or throws it as a `Rollback`. */
export async function judge(returned: unknown, rollbackIf: (result: unknown) => unknown): Promise<unknown> {
  const result = await returned;
  if (await rollbackIf(result)) throw new Rollback(result);
  return result;
}

export function judgeSync(result: unknown, rollbackIf: (result: unknown) => unknown, name: string): unknown {
  if (isThenable(result)) return result; // The runner refuses it.
  const verdict = rollbackIf(result);
  if (isThenable(verdict)) throw asyncInSync(`the \`rollbackIf\` of ${name}`);
  if (verdict) throw new Rollback(result);
  return result;
}

export function resultOrThrow(error: unknown): unknown {
  if (error instanceof Rollback) return error.result;
  throw error;
}
