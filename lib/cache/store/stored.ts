import type { Subject } from '../../index.js';
import { realObject } from '../../seams/index.js';
import { apply } from '../../util/index.js';
import type { Backend } from '../backend.js';
import { Entries, NOBODY } from '../entries.js';
import { currentSignature, freshnessOf, termsFrom } from '../freshness.js';
import { isSameParts, slotOf } from '../key/slot.js';
import type { Parts } from '../key/text.js';
import type { Method } from '../method.js';
import type { Call, Outcome, Plan, Run } from '../run.js';
import { Runs } from '../runs.js';
import type { Settings } from '../settings.js';
import { Connection, type Lookup, type StoreOptions } from './connection.js';
import { FieldNames, type Fields } from './fields.js';
import { decodeValue, encodeValue, termsOf, type StoredResult } from './format.js';
import { storeKeyOf } from './keys.js';

interface StoredCall extends Call {
  readonly key: Parts;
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

/** Keeps results in a store that other processes share. This process holds only the runs in progress. */
class InStore implements Backend {
  readonly #settings: Settings;
  readonly #connection: Connection;
  readonly #fieldNames = new FieldNames();
  readonly #entries = new Entries<Run>(1);
  readonly #runs: Runs;

  constructor(settings: Settings, options: StoreOptions) {
    this.#settings = settings;
    this.#connection = new Connection(settings, options);
    this.#runs = new Runs(settings, this.#entries);
  }

  wrap(method: Method): (...args: unknown[]) => Promise<unknown> {
    const { transactions } = this.#settings;
    const answer = this.#answer.bind(this, method);
    return async function cachedInStore(this: unknown, ...args: unknown[]): Promise<unknown> {
      return transactions?.inTransaction() ? apply(method.next, this, args) : answer(this, args);
    };
  }

  prepareDelete(receiver: unknown, args: unknown[], subjects: Subject[]): () => Promise<void> {
    const real = realObject(receiver);
    // Another process may have made the entry, before any call in this one.
    const keys = (subjects.length ? subjects : [undefined])
      .map((subject) => storeKeyOf(this.#valuesOf(real, args, subject)))
      .filter((key, i, all) => all.findIndex((other) => isSameParts(key, other)) === i);
    return () => {
      for (const key of keys) this.#entries.dropKey(NOBODY, key);
      return this.#connection.delete(keys);
    };
  }

  invalidate(tags: readonly string[]): Promise<void> {
    this.#entries.dropTags(tags);
    return this.#connection.invalidate(tags);
  }

  clear(): Promise<void> {
    this.#entries.clear();
    return this.#connection.clear();
  }

  #valuesOf(receiver: unknown, args: unknown[], subject: Subject | undefined): unknown[] {
    const { keyOf } = this.#settings;
    return keyOf ? [keyOf(args, subject, receiver)] : args;
  }

  #answer(method: Method, receiver: unknown, args: unknown[]): unknown {
    const values = this.#valuesOf(receiver, args, method.subject);
    const tags = this.#settings.tagsOf(args, method.subject, receiver);
    let call: StoredCall;
    try {
      const key = storeKeyOf(values);
      const source = method.idFor(receiver);
      const id = { holder: NOBODY, key, slot: slotOf(key), source };
      const fields = this.#fieldNames.of(method.subject, receiver, source);
      call = { id, method, receiver, args, signature: currentSignature(), key, fields, tags };
    } catch (error) {
      this.#settings.report(error);
      return this.#runs.bypass({ method, receiver, args });
    }
    return this.#runs.isRecursive(call) ? this.#runs.bypass(call) : this.#fetch(call);
  }

  async #fetch(call: StoredCall): Promise<unknown> {
    const runs = this.#runs;
    // This run may end while the store is read, and too late for that read to see its result.
    const earlier = runs.inProgress(call);
    const runsBefore = runs.count;
    let lookup = await this.#connection.lookUp(call.key, call.tags);

    const stored = lookup && this.#resultIn(lookup, call);
    const freshness = stored && freshnessOf(termsOf(stored), call.signature, Date.now);
    const hit = freshness && (freshness === 'fresh' || this.#settings.stale > 0) && decodeValue(stored);
    if (hit) {
      this.#settings.stats.hits++;
      if (freshness === 'stale' && !earlier && this.#isUnchanged(call))
        runs.refresh(call, () => this.#planFor(call, lookup));
      return hit[0];
    }

    // A run that began before this call may also have begun before an invalidation in another process.
    const version = versionOf(lookup);
    const mayJoin = (run: Run | undefined): boolean =>
      run !== undefined &&
      (run.order >= runsBefore ||
        (lookup ? version !== undefined && run.plan.version === version : !call.tags.length));
    let shared = runs.join([runs.inProgress(call), earlier].find(mayJoin), call);
    if (!shared && lookup && !hasAllStamps(lookup)) {
      lookup = await this.#connection.withStamps(lookup);
      shared = runs.join([runs.inProgress(call)].find(mayJoin), call);
    }
    return (
      shared ??
      (this.#isUnchanged(call) ? runs.add(call, this.#planFor(call, lookup)).start() : runs.bypass(call))
    );
  }

  /** The call's result, unless it has been cleared or invalidated. */
  #resultIn(lookup: Lookup, { fields }: StoredCall): StoredResult | undefined {
    const { results, uncleared, generation } = lookup;
    const own = results[fields.ofKey(lookup.address.id)];
    const isCurrent = hasAllStamps(lookup) && own?.stamps === stampsOf(lookup);
    if (own && isCurrent && (uncleared === null || own.uncleared === uncleared)) return own;

    // The first release wrote no stamps, so nothing vouches for its results but the generation.
    const isTrusted = !this.#settings.hasTags && (generation !== null || !this.#connection.hasSeenClear);
    return isTrusted && fields.original ? results[fields.original] : undefined;
  }

  /** The caller has had time to change an argument, and then the result would not be this key's. */
  #isUnchanged({ key, method, receiver, args }: StoredCall): boolean {
    try {
      return isSameParts(key, storeKeyOf(this.#valuesOf(receiver, args, method.subject)));
    } catch (error) {
      this.#settings.report(error);
      return false;
    }
  }

  #planFor(call: StoredCall, lookup: Lookup | undefined): Plan {
    const began = Date.now();
    const keep: Plan['keep'] = (outcome, entry, { call: { signature } }) => {
      if (!lookup) return undefined;
      const { address, generation, results } = lookup;
      const field = call.fields.ofKey(address.id);
      const result = this.#encode(outcome, { ...call, signature }, lookup, began);
      if (!result && !results[field]) return undefined;
      const isWanted = (): boolean => this.#entries.has(entry);
      return this.#connection.write(address, { field, result, began, generation, isWanted });
    };
    return { tags: call.tags, version: versionOf(lookup), keep };
  }

  #encode(outcome: Outcome, call: StoredCall, lookup: Lookup, began: number): StoredResult | undefined {
    const { stale, report } = this.#settings;
    // What can be read only once cannot be stored either, which `onError` is told.
    if (!outcome.ttl && !outcome.isSingleUse) return undefined;
    try {
      const value = encodeValue(outcome.value, call.method.subject);
      const { expires, staleUntil } = termsFrom(Date.now(), outcome.ttl, stale, call.signature);
      return {
        expires,
        value,
        began,
        staleUntil: stale ? staleUntil : undefined,
        stamps: stampsOf(lookup),
        uncleared: lookup.uncleared ?? undefined,
        signature: call.signature || undefined,
      };
    } catch (error) {
      report(error);
      return undefined;
    }
  }
}

/** The backend of a cache with a store. */
export const inStore = (settings: Settings, options: StoreOptions): Backend => new InStore(settings, options);
