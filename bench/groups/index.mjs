// A table of docs/performance.md is made of groups. A group has:
//   title       what its rows have in common
//   contenders  its rows, by label. The first is the baseline. See workload.mjs.
//   peers       the rows that do not use the library
//   unit        'ns' for a call (the default), 'ms' for a run, or 'bytes' for an instance
//   batch       how many calls are made between two changes to another target
//   warmUpMs, warmUpCalls, sweeps, maxRounds   where the defaults do not suit

import { async } from './async.mjs';
import { object, primitive } from './cache.mjs';
import { churn, idle, mix, site, sync } from './calls.mjs';
import { change } from './changes.mjs';
import { fresh, memory } from './instances.mjs';
import { exported, loads } from './modules.mjs';
import { program } from './program.mjs';
import { types } from './types.mjs';

export const tables = {
  calls: { sync, mix, site, churn, async, idle, program },
  cache: { primitive, object },
  modules: { exported, loads },
  setup: { fresh, memory, change, types },
};

export const groups = Object.assign({}, ...Object.values(tables));
