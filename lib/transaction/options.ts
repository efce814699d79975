import { checkOptions, type Rule } from '../util/index.js';
import { ISOLATIONS, type Adapter, type BeginOptions, type Isolation, type SyncAdapter } from './adapter.js';
import { invalid } from './errors.js';

const NESTED = ['join', 'savepoint', 'new'] as const;

/**
 * How a transactional call runs.
 *
 * @example
 * db.transactional({ isolation: 'serializable', retry: 5 });
 */
export interface TransactionalOptions {
  /** What to do inside another transaction: take part in it (the default), set a savepoint, or open a new one. */
  nested?: (typeof NESTED)[number] | undefined;
  /** The level of this transaction alone. The call refuses to join a weaker one. */
  isolation?: Isolation | undefined;
  /** Makes the database refuse writes. A call that joins takes the mode of the open transaction. */
  readOnly?: boolean | undefined;
  /** How many more times the whole call runs after a serialization failure or a deadlock. The default is 0. */
  retry?: number | undefined;
}

/** Checked options, with their defaults and the name of the method. */
export interface Settings extends BeginOptions {
  readonly nested: (typeof NESTED)[number];
  readonly retry: number;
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
};

/** Throws unless the options are valid and the adapter can honour them. */
export function settingsOf(
  name: string,
  options: TransactionalOptions,
  { supports, sync }: Adapter<unknown> | SyncAdapter<unknown>,
): Settings {
  checkOptions(name, options, RULES);
  for (const option of ['isolation', 'readOnly'] as const) {
    if (!options[option] || supports?.[option]) continue;
    const fix = `Leave it out, or use an adapter that honours it and has supports: { ${option}: true }.`;
    throw invalid(name, `this adapter cannot honour \`${option}\` on this database. ${fix}`);
  }
  const { nested = 'join', isolation, readOnly = false, retry = 0 } = options;
  if (sync && retry) throw invalid(name, 'a sync adapter cannot wait, so it cannot `retry`. Leave it out.');
  const needsLevel = supports?.isolation !== 'always serializable';
  return { name, nested, isolation: needsLevel ? isolation : undefined, readOnly, retry };
}
