// A signature stands for what is scoped or skipped in a flow. Caches keep it with a result, also in a store.

import { createHash, randomUUID } from 'node:crypto';
import type { List } from '../registry/index.js';
import { processWide } from '../seams/index.js';
import { isFunction, obtain } from '../util/index.js';

const { ids, taken, unique } = processWide('scope ids', {
  ids: new WeakMap<List, string>(),
  taken: new Set<string>(),
  unique: { prefix: undefined as string | undefined, count: 0 },
});

/** The prefix is drawn on first use, since a Cloudflare worker may draw nothing while it loads. */
export const uniqueId = (): string => `${(unique.prefix ??= randomUUID())} ${unique.count++}`;

export const digest = (parts: unknown): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, 22);

/** A class's target goes by its name, so that processes agree on it. An object's, or a namesake's, matches no other. */
export const idOf = (list: List): string =>
  obtain(ids, list, () => {
    const { owner, kind, name } = list.subject;
    const id = `${kind} ${name}`;
    if (!isFunction(owner) || taken.has(id)) return uniqueId();
    taken.add(id);
    return id;
  });
