// A store can only clear all that is in it. So `clear()` writes a new token, the generation, and an entry counts
// only in the generation in which it was written. Before the first `clear()` there is no token, and a store that
// has evicted one looks the same. The `uncleared` stamp tells the two apart, since `clear()` deletes it.

import { isString } from '../../util/index.js';
import type { Client } from './client.js';
import { newToken, type Keys } from './keys.js';
import type { Stamps } from './stamps.js';

/** What the store says of clears. */
export interface Clears {
  readonly generation: string | null;
  /** `null` if results need no such stamp, and `undefined` if it is missing. */
  readonly uncleared: string | undefined | null;
}

/** Reads and changes the generation of one cache. */
export class Generation {
  /** Whether a missing token means that the store has lost it, rather than that nothing was cleared. */
  hasSeenClear = false;
  readonly #client: Client;
  readonly #keys: Keys;
  readonly #stamps: Stamps;
  readonly #alwaysNeedsStamp: boolean;
  #wasMissing = true;

  /** A cache with neither tags nor stale results does without the stamp until it has seen a `clear()`. */
  constructor(client: Client, keys: Keys, stamps: Stamps, alwaysNeedsStamp: boolean) {
    this.#client = client;
    this.#keys = keys;
    this.#stamps = stamps;
    this.#alwaysNeedsStamp = alwaysNeedsStamp;
  }

  async readToken(): Promise<string | null> {
    const token = await this.#client.get(this.#keys.generation);
    this.#wasMissing = !isString(token);
    if (!isString(token)) return null;
    this.hasSeenClear = true;
    return token;
  }

  async read(): Promise<Clears> {
    // The stamp counts only while there is no token, so it is read at the same time only if that is likely.
    const early = this.#wasMissing ? this.#readStamp() : null;
    const [generation, stamp] = await Promise.all([this.readToken(), early]);
    if (generation === null) return { generation, uncleared: await (early ?? this.#readStamp()) };
    // A `clear()` of the first release leaves the stamp.
    if (stamp) await this.#client.delete(this.#keys.uncleared);
    return { generation, uncleared: null };
  }

  async startNew(ttl: number): Promise<void> {
    this.hasSeenClear = true;
    await Promise.all([
      this.#client.set(this.#keys.generation, newToken(), ttl),
      this.#client.delete(this.#keys.uncleared),
    ]);
  }

  #readStamp(): Promise<string | undefined> | null {
    return this.#alwaysNeedsStamp || this.hasSeenClear ? this.#stamps.read(this.#keys.uncleared) : null;
  }
}
