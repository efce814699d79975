import { A_BOOLEAN, checkOptions } from '../../errors/index.js';
import type { Adapter, Ambient } from '../adapter.js';
import { hold } from './hooks.js';
import { pastAmbient } from './past.js';
import { reportSequelize, reportTypeorm } from './report.js';
import { joinSequelize } from './sequelize.js';
import { joinTypeorm } from './typeorm.js';

/**
 * The options of `adapters.typeorm()` and `adapters.sequelize()`.
 *
 * @example
 * adapters.typeorm(dataSource, { ambient: true });
 */
export interface AmbientOptions {
  /**
   * With `true`, every query of the ORM joins the open transaction: repositories, models, query builders and all.
   * With `false`, only those on `current()` do. Left out, it is `false`, and the first query that goes past is reported.
   */
  ambient?: boolean | undefined;
}

const HOOKS = {
  typeorm: { join: joinTypeorm, report: reportTypeorm },
  sequelize: { join: joinSequelize, report: reportSequelize },
};

/** Adds the `ambient` option to a new adapter. The ORM is not touched until that is connected. */
export function withAmbient<Made extends Adapter<any, any>>(
  name: keyof typeof HOOKS,
  orm: object,
  options: AmbientOptions,
  adapter: Made,
): Made {
  checkOptions(`adapters.${name}()`, options, { ambient: A_BOOLEAN });
  if (options.ambient === false) return adapter;
  const joins = options.ambient === true;
  const ambient: Ambient = {
    orm,
    joins,
    hold: () => hold(orm, joins, HOOKS[name][joins ? 'join' : 'report']),
  };
  const { execute } = adapter;
  return Object.assign(adapter, {
    ambient,
    execute: (tx: unknown, sql: string) => pastAmbient(() => execute!(tx, sql)),
  });
}
