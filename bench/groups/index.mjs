// A table of docs/performance.md is made of groups. A group has:
//   title       what its rows have in common
//   contenders  its rows, by label. The first is the baseline. See workload.mjs.
//   peers       the rows that do not use the library
//   ceilings    the project's goals for the ratios
//   unit        'ns' for a call (the default), 'ms' for a run, or 'bytes' for an instance
//   warmUpMs, sweeps   where the defaults do not suit

import { async } from './async.mjs';
import { buffer, keys, object, primitive, rows } from './cache.mjs';
import { idle, listening, mix, sync } from './calls.mjs';
import { chain, churn, routes, scopes, setup, targets } from './growth.mjs';
import { fresh, memory } from './instances.mjs';
import { program } from './program.mjs';
import { types } from './types.mjs';

export const tables = {
  calls: { sync, mix, async, fresh, memory, listening, idle, program },
  cache: { primitive, object, buffer, rows, keys },
  growth: { targets, routes, churn, chain, setup, scopes, types },
};

export const groups = Object.assign({}, ...Object.values(tables));
