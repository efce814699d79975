// Each group is one table. Its first contender is the baseline, and `ceilings` are the project's goals for the ratios.

import { async } from './async.mjs';
import { object, primitive } from './cache.mjs';
import { calls, single } from './calls.mjs';
import { churn, idle, listening, views } from './features.mjs';
import { chain, handChain, routes, targets } from './growth.mjs';
import { fresh, memory } from './instances.mjs';

export const groups = {
  calls,
  async,
  single,
  fresh,
  memory,
  idle,
  listening,
  views,
  primitive,
  object,
  targets,
  routes,
  churn,
  chain,
  handChain,
};
