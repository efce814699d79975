import type { Settings } from '../settings.js';
import { Breaker } from './breaker.js';
import { Client } from './client.js';
import { decodeEntry, endOf, type Results } from './format.js';
import { Generation, type Clears } from './generation.js';
import { Keys, type Address, type StoreKey } from './keys.js';
import type { Store } from './keyv.js';
import { Lifetimes } from './lifetimes.js';
import { Removals, type StoreRemoval } from './removals.js';
import { Stamps } from './stamps.js';
import { StoredEntries, type Update } from './stored-entries.js';

/** What the store held for a call. A stamp that is missing is `undefined`. */
export interface Lookup extends Clears {
  readonly address: Address;
  readonly results: Results;
  readonly tagKeys: readonly string[];
  readonly stamps: readonly (string | undefined)[];
}

/** All that one cache does with its store. Only removals reject; other failures go to `onError`. */
export class Connection {
  readonly generation: Generation;
  readonly #report: Settings['report'];
  readonly #client: Client;
  readonly #keys: Keys;
  readonly #breaker: Breaker;
  readonly #removals: Removals;
  readonly #entries: StoredEntries;
  readonly #stamps: Stamps;
  readonly #clear: StoreRemoval;
  readonly #lifetimes: Lifetimes;

  constructor(settings: Settings, store: Store, name: string, timeout: number) {
    const { report, tags, stale } = settings;
    const client = (this.#client = new Client(store, timeout));
    const keys = (this.#keys = new Keys(name));
    this.#report = report;
    this.#breaker = new Breaker({
      timeout,
      ping: () => client.getWithoutTimeout(keys.generation),
      onAnswer: () => void this.#removals.retry(true),
      report,
    });
    this.#lifetimes = new Lifetimes(settings);
    this.#stamps = new Stamps(client);
    this.generation = new Generation(client, keys, this.#stamps, !!tags || stale > 0);
    this.#clear = { key: keys.generation, send: () => this.generation.startNew(this.#lifetimes.generation) };
    this.#removals = new Removals(this.#breaker, this.#clear, report);
    this.#entries = new StoredEntries(client, keys, this.generation, this.#breaker);
  }

  /** Nothing if the store failed or is down, or has yet to confirm a removal that bears on this call. */
  async lookUp(key: StoreKey, tags: readonly string[]): Promise<Lookup | undefined> {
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

  write(address: Address, update: Omit<Update, 'ifLate'>): Promise<void> {
    if (update.result) this.#lifetimes.noteResult(endOf(update.result) - Date.now());
    const ifLate = (): unknown => this.#orReport(this.#removals.send([this.#deletionAt(address)]));
    return this.#orReport(this.#entries.write(address, { ...update, ifLate }));
  }

  delete(keys: readonly StoreKey[]): Promise<void> {
    return this.#removals.send(keys.map(async (key) => this.#deletionAt(await this.#keys.ofEntry(key))));
  }

  /** Without tags, it clears. */
  invalidate(tags: readonly string[] | undefined): Promise<void> {
    if (!tags) return this.#removals.send([this.#clear]);
    return this.#removals.send(
      tags.map(async (tag) => {
        const key = await this.#keys.ofTag(tag);
        return { key, send: () => this.#client.delete(key) };
      }),
    );
  }

  async #lookUp(key: StoreKey, tags: readonly string[]): Promise<Lookup | undefined> {
    const keys = this.#keys;
    const [address, ...tagKeys] = await Promise.all([
      keys.ofEntry(key),
      ...[...tags].sort().map((tag) => keys.ofTag(tag)),
    ]);
    if (!(await this.#removals.areConfirmed([keys.generation, address.id, ...tagKeys]))) return undefined;

    const [{ generation, uncleared }, text, ...stamps] = await this.#breaker.count(() =>
      Promise.all([
        this.generation.read(),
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
    return work.catch((error: unknown) => void this.#report(error));
  }
}
