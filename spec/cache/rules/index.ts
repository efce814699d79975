// The rules that hold in memory and in every store alike. The integration specs run them on real servers.

import { test } from '../../support/index.ts';
import { deletes } from './deletes.ts';
import { evicting } from './evicts.ts';
import { guards } from './guards.ts';
import { lifetimes } from './lifetimes.ts';
import { receivers } from './receivers.ts';
import { results } from './results.ts';
import { runs } from './runs.ts';
import { scopes } from './scopes.ts';
import { sharing } from './sharing.ts';
import { tags } from './tags.ts';
import { inTransactions } from './transactions.ts';
import { unwired } from './unwired.ts';
import { writes } from './writes.ts';

/** `create(options)` makes a cache that holds nothing yet. */
export function rules(place, create) {
  const rule = (title, body) => test(`${title} (${place})`, body);
  for (const group of [results, receivers, runs, lifetimes, tags, evicting, inTransactions, scopes])
    group(rule, create);
  for (const group of [unwired, writes, deletes, sharing, guards]) group(rule, create);
}
