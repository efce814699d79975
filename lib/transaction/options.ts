import { A_FUNCTION, checkOptions, type Rule } from '../errors/index.js';
import { isAsyncFunction } from '../util/index.js';
import { ISOLATIONS, type Adapter, type BeginOptions, type Isolation, type SyncAdapter } from './adapter.js';
import { invalid } from './errors.js';

const NESTED = ['join', 'savepoint', 'new'] as const;

/**
 * How a transactional call runs.
 *
 * @example
 * db.transactional({ isolation: 'serializable', retry: 5 });
 */
export interface TransactionalOptions<Result = any> {
  /** What to do inside another transaction: take part in it (the default), set a savepoint, or open a new one. */
  nested?: (typeof NESTED)[number] | undefined;
  /** The level of this transaction alone. The call refuses to join a weaker one. */
  isolation?: Isolation | undefined;
  /** Makes the database refuse writes. A call that joins takes the mode of the open transaction. */
  readOnly?: boolean | undefined;
  /** How many more times the whole call runs after a serialization failure or a deadlock. The default is 0. */
  retry?: number | undefined;
  /** For errors that are returned. If this gives a truthy value, the work is rolled back and the caller gets the result. */
  rollbackIf?: ((result: Result) => unknown) | undefined;
}

/** Checked options, with their defaults and the name of the method. */
export interface Settings extends BeginOptions {
  readonly nested: (typeof NESTED)[number];
  readonly retry: number;
  readonly rollbackIf: TransactionalOptions['rollbackIf'];
}

const oneOf = (choices: readonly unknown[]): Rule => [
  (value) => choices.includes(value),
  `'${choices.slice(0, -1).join("', '")}' or '${choices.at(-1)}'`,
];

const RULES: Record<keyof TransactionalOptions, Rule> = {
  nested: oneOf(NESTED),
  isolation: oneOf(ISOLATIONS),
  readOnly: [(value) => typeof value === 'boolean', 'true or false'],
  retry: [(value) => Number.isSafeInteger(value) && Number(value) >= 0, 'a whole number, 0 or more'],
  rollbackIf: A_FUNCTION,
};

export function settingsOf(name: string, options: TransactionalOptions): Settings {
  checkOptions(name, options, RULES);
  const { nested = 'join', isolation, readOnly = false, retry = 0, rollbackIf } = options;
  return { name, nested, isolation, readOnly, retry, rollbackIf };
}

/** The settings as this adapter needs them. Throws unless it can honour them. */
export function fitted(
  settings: Settings,
  { supports, sync }: Adapter<unknown> | SyncAdapter<unknown>,
): Settings {
  const { name, isolation, retry, rollbackIf } = settings;
  for (const option of ['isolation', 'readOnly'] as const) {
    if (!settings[option] || supports?.[option]) continue;
    const fix = `Leave it out, or use an adapter that honours it and has supports: { ${option}: true }.`;
    throw invalid(name, `this adapter cannot honour \`${option}\` on this database. ${fix}`);
  }
  if (sync && retry) throw invalid(name, 'a sync adapter cannot wait, so it cannot `retry`. Leave it out.');
  if (sync && isAsyncFunction(rollbackIf))
    throw invalid(name, 'a sync adapter cannot wait for an async `rollbackIf`. Make it sync.');
  const isMet = isolation && supports?.isolation === 'always serializable';
  return isMet ? { ...settings, isolation: undefined } : settings;
}
