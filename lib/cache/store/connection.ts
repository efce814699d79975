import type { Parts } from '../key/text.js';
import type { Settings } from '../settings.js';
import { Breaker } from './breaker.js';
import { Client, type Store } from './client.js';
import { decodeEntry, endOf, type Results } from './format.js';
import { Generation, type Clears } from './generation.js';
import { Keys, type Address } from './keys.js';
import { Lifetimes } from './lifetimes.js';
import { Removals, type StoreRemoval } from './removals.js';
import { Stamps } from './stamps.js';
import { StoredEntries, type Change } from './stored-entries.js';

/** The options that only a cache with a store has. */
export interface StoreOptions {
  readonly store: Store;
  readonly name: string;
  readonly timeout: number;
}

/** What the store held for a call. A stamp that is missing is `undefined`. */
export interface Lookup extends Clears {
  readonly address: Address;
  readonly results: Results;
  readonly tagKeys: readonly string[];
  readonly stamps: readonly (string | undefined)[];
}

/** All that one cache does with its store. Only removals reject; other failures go to `onError`. */
export class Connection {
  readonly #settings: Settings;
  readonly #client: Client;
  readonly #keys: Keys;
  readonly #breaker: Breaker;
  readonly #removals: Removals;
  readonly #entries: StoredEntries;
  readonly #stamps: Stamps;
  readonly #clear: StoreRemoval;
  readonly #generation: Generation;
  readonly #lifetimes: Lifetimes;

  constructor(settings: Settings, { store, name, timeout }: StoreOptions) {
    const { report, hasTags, stale } = settings;
    const client = (this.#client = new Client(store, timeout));
    const keys = (this.#keys = new Keys(name));
    this.#settings = settings;
    this.#breaker = new Breaker({
      timeout,
      ping: () => client.getWithoutTimeout(keys.generation),
      onAnswer: () => void this.#removals.retry(true),
      report,
    });
    this.#lifetimes = new Lifetimes(settings);
    this.#stamps = new Stamps(client);
    this.#generation = new Generation(client, keys, this.#stamps, hasTags || stale > 0);
    this.#clear = { key: keys.generation, send: () => this.#generation.startNew(this.#lifetimes.generation) };
    this.#removals = new Removals(this.#breaker, this.#clear, report);
    this.#entries = new StoredEntries(client, keys, this.#generation, this.#breaker);
  }

  get hasSeenClear(): boolean {
    return this.#generation.hasSeenClear;
  }

  /** Nothing if the store failed or is down, or has yet to confirm a removal that bears on this call. */
  async lookUp(key: Parts, tags: readonly string[]): Promise<Lookup | undefined> {
    if (this.#breaker.isDown && !(await this.#breaker.isBack())) return undefined;
    const [, lookup] = await Promise.all([this.#removals.retry(), this.#orReport(this.#lookUp(key, tags))]);
    return lookup;
  }

  /** The lookup with a new stamp for each one that was missing, or nothing if the store failed. */
  async withStamps(lookup: Lookup): Promise<Lookup | undefined> {
    const { tagStamp, unclearedStamp } = this.#lifetimes;
    const create = async (): Promise<Lookup> => {
      const [uncleared, stamps] = await Promise.all([
        lookup.uncleared === undefined
          ? this.#stamps.create(this.#keys.uncleared, unclearedStamp)
          : lookup.uncleared,
        Promise.all(lookup.tagKeys.map((key, i) => lookup.stamps[i] ?? this.#stamps.create(key, tagStamp))),
      ]);
      return { ...lookup, uncleared, stamps };
    };
    return this.#orReport(this.#breaker.count(create));
  }

  write(address: Address, change: Omit<Change, 'ifLate'>): Promise<void> {
    if (change.result) this.#lifetimes.noteResult(endOf(change.result) - Date.now());
    const ifLate = (): unknown => this.#orReport(this.#removals.send([this.#deletionAt(address)]));
    return this.#orReport(this.#entries.write(address, { ...change, ifLate }));
  }

  delete(keys: readonly Parts[]): Promise<void> {
    return this.#removals.send(keys.map(async (key) => this.#deletionAt(await this.#keys.ofEntry(key))));
  }

  invalidate(tags: readonly string[]): Promise<void> {
    return this.#removals.send(
      tags.map(async (tag) => {
        const key = await this.#keys.ofTag(tag);
        return { key, send: () => this.#client.delete(key) };
      }),
    );
  }

  clear(): Promise<void> {
    return this.#removals.send([this.#clear]);
  }

  async #lookUp(key: Parts, tags: readonly string[]): Promise<Lookup | undefined> {
    const keys = this.#keys;
    const [address, ...tagKeys] = await Promise.all([
      keys.ofEntry(key),
      ...[...tags].sort().map((tag) => keys.ofTag(tag)),
    ]);
    if (!(await this.#removals.areConfirmed([keys.generation, address.id, ...tagKeys]))) return undefined;

    const [{ generation, uncleared }, text, ...stamps] = await this.#breaker.count(() =>
      Promise.all([
        this.#generation.read(),
        this.#entries.read(address),
        ...tagKeys.map((tagKey) => this.#stamps.read(tagKey)),
      ]),
    );
    return { address, results: decodeEntry(text, generation), generation, uncleared, tagKeys, stamps };
  }

  #deletionAt(address: Address): StoreRemoval {
    return { key: address.id, send: () => this.#entries.delete(address) };
  }

  #orReport<T>(work: Promise<T>): Promise<T | undefined> {
    return work.catch((error: unknown) => void this.#settings.report(error));
  }
}
