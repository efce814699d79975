// What a call gets from a store: a result that is there, a run in progress, or a run of its own.

import { freshnessOf, termsFrom } from '../freshness.js';
import type { Call, Keeper, Run } from '../run.js';
import { runAlone, type Runs } from '../runs.js';
import type { Codec } from './codec.js';
import type { Connection, Lookup } from './connection.js';
import { termsOf, type StoredResult } from './format.js';
import { storeKeyOf, type StoreKey } from './keys.js';
import type { Fields } from './receivers.js';

/** A call, with the store that it is for. */
export interface StoredCall extends Call {
  readonly connection: Connection;
  readonly runs: Runs;
  readonly codec: Codec;
  readonly storeKey: StoreKey;
  readonly fields: Fields;
  readonly tags: readonly string[];
}

const hasAllStamps = ({ uncleared, stamps }: Lookup): boolean =>
  uncleared !== undefined && !stamps.includes(undefined);

/** The same for two lookups only if nothing that bears on the call was cleared or invalidated between them. */
const versionOf = (lookup: Lookup | undefined): string | undefined =>
  lookup && hasAllStamps(lookup)
    ? JSON.stringify([lookup.generation, lookup.uncleared, lookup.stamps])
    : undefined;

const stampsOf = ({ stamps }: Lookup): string | undefined => stamps.join(' ') || undefined;

/** The call's result, unless it has been cleared or invalidated. */
function resultIn(lookup: Lookup, { fields, method, connection }: StoredCall): StoredResult | undefined {
  const { results, uncleared, generation } = lookup;
  const own = results[fields.ofKey(lookup.address.id)];
  const isCurrent = hasAllStamps(lookup) && own?.stamps === stampsOf(lookup);
  if (own && isCurrent && (uncleared === null || own.uncleared === uncleared)) return own;

  // The first release wrote no stamps, so nothing vouches for its results but the generation.
  const isTrusted = !method.settings.tags && (generation !== null || !connection.generation.hasSeenClear);
  return isTrusted && fields.original ? results[fields.original] : undefined;
}

/** The caller has had time to change an argument, and then the result would not be this key's. */
function isUnchanged({ key, method, receiver, args }: StoredCall): boolean {
  try {
    return key === storeKeyOf(method.settings.valuesOf(args, method.subject, receiver)).id;
  } catch (error) {
    method.settings.report(error);
    return false;
  }
}

function keeperFor({ connection, codec, method, fields, tags }: StoredCall, lookup?: Lookup): Keeper {
  const { settings } = method;
  const began = Date.now();
  let value: string | undefined;

  function keep(given: unknown, ttl: number, { item, isPrivate, call }: Run): Promise<void> | undefined {
    try {
      value = codec.encode(given, method.subject);
    } catch (error) {
      if (ttl || isPrivate) settings.report(error); // Otherwise `ttl` gave 0, and it was not meant for the store.
    }
    if (!lookup || !item.table) return undefined;
    const { address, generation, results, uncleared } = lookup;
    const { expires, staleUntil } = termsFrom(Date.now(), ttl, settings.stale, call.signature);
    const marks = {
      staleUntil: settings.stale ? staleUntil : undefined,
      stamps: stampsOf(lookup),
      uncleared: uncleared ?? undefined,
      signature: call.signature || undefined,
    };
    const result = ttl && value ? { expires, value, began, ...marks } : undefined;
    const field = fields.ofKey(address.id);
    if (!result && !results[field]) return undefined;
    return connection.write(address, { field, result, began, generation, isWanted: () => !!item.table });
  }
  // Each caller gets a copy, as it would from the store.
  return { tags, version: versionOf(lookup), keep, share: () => (value ? codec.decode(value) : undefined) };
}

/** Only the method's own errors reach the caller. The store's go to `onError`. */
export async function answer(call: StoredCall): Promise<unknown> {
  const { codec, connection, runs } = call;
  const { stale, stats } = call.method.settings;
  // This run may end while the store is read, and too late for that read to see its result.
  const earlier = runs.inProgress(call);
  const runsBefore = runs.count;
  let lookup = await connection.lookUp(call.storeKey, call.tags);

  const stored = lookup && resultIn(lookup, call);
  const freshness = stored && freshnessOf(termsOf(stored), call.signature, Date.now);
  const hit = freshness && (freshness === 'fresh' || stale > 0) && codec.decode(stored.value);
  if (hit) {
    stats.hits++;
    if (freshness === 'stale' && !earlier && isUnchanged(call))
      runs.refresh(call, () => keeperFor(call, lookup));
    return hit[0];
  }

  // A run that began before this call may also have begun before an invalidation in another process.
  const version = versionOf(lookup);
  const mayJoin = (run: Run | undefined): boolean =>
    run !== undefined &&
    (run.order >= runsBefore ||
      (lookup ? version !== undefined && run.keeper.version === version : !call.tags.length));
  let shared = runs.join([runs.inProgress(call), earlier].find(mayJoin), call);
  if (!shared && lookup && !hasAllStamps(lookup)) {
    lookup = await connection.withStamps(lookup);
    shared = runs.join([runs.inProgress(call)].find(mayJoin), call);
  }
  if (shared) return shared;
  return isUnchanged(call) ? runs.add(call, keeperFor(call, lookup)).start() : runAlone(call);
}
