import type { Breaker } from './breaker.js';
import type { Client } from './client.js';
import { decodeEntry, encodeEntry, endOf, type StoredResult } from './format.js';
import type { Generation } from './generation.js';
import { ignoreRefusal, KeyLimit } from './key-limit.js';
import type { Address, Keys } from './keys.js';

/** An entry that more classes and keys than this share drops its oldest results. */
const MAX_RESULTS = 256;

/** An update of one result of an entry. */
export interface Update {
  readonly field: string;
  /** Without one, the old result goes. */
  readonly result: StoredResult | undefined;
  /** When the run began, and in which generation. */
  readonly began: number;
  readonly generation: string | null;
  /** Is asked right before the write. */
  isWanted(): boolean;
  /** Is called if the write timed out and landed later, perhaps on top of a delete. */
  ifLate(): unknown;
}

/** The same for keys that a store may take for one: without case, accents and punctuation. */
const fold = (key: string): string =>
  key
    .normalize('NFKD')
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** Reads, writes and deletes the entries of one cache. An entry holds the results of every method for a key. */
export class StoredEntries {
  readonly #client: Client;
  readonly #generation: Generation;
  readonly #breaker: Breaker;
  readonly #limit: KeyLimit;
  /** The last change that is waiting for each entry. */
  readonly #queues = new Map<string, Promise<void>>();

  constructor(client: Client, keys: Keys, generation: Generation, breaker: Breaker) {
    this.#client = client;
    this.#generation = generation;
    this.#breaker = breaker;
    this.#limit = new KeyLimit(client, keys.prefix);
  }

  /** The entry as the store has it. */
  async read(address: Address): Promise<unknown> {
    return this.#client.get(await this.#keyOf(address));
  }

  write(address: Address, update: Update): Promise<void> {
    return this.#inTurn(address, async () => {
      if (update.isWanted() && !this.#breaker.isDown)
        await this.#breaker.count(() => this.#write(address, update));
    });
  }

  delete(address: Address): Promise<void> {
    const { id, longKey } = address;
    return this.#inTurn(address, async () => {
      await this.#client.delete(id);
      if (!longKey) return;
      // A store that cuts keys short may have an entry of the first release under it.
      if (await this.#limit.takes(longKey)) await this.#client.delete(longKey);
      else await this.#client.delete(longKey).catch(ignoreRefusal);
    });
  }

  async #keyOf({ id, longKey }: Address): Promise<string> {
    return longKey && (await this.#limit.takes(longKey)) ? longKey : id;
  }

  async #write(address: Address, update: Update): Promise<void> {
    // What was read before the run may have been deleted since, and must not be written back.
    const key = await this.#keyOf(address);
    const [generation, text] = await Promise.all([this.#generation.readToken(), this.#client.get(key)]);
    const { [update.field]: old, ...others } = decodeEntry(text, generation);
    if (generation !== update.generation || (old?.began ?? 0) > update.began || !update.isWanted()) return;

    const kept = Object.entries(others).slice(1 - MAX_RESULTS);
    if (update.result) kept.push([update.field, update.result]);
    if (!kept.length) return this.#client.delete(key);
    const ttl = Math.max(...kept.map(([, result]) => endOf(result))) - Date.now();
    await this.#client.set(key, encodeEntry(generation, Object.fromEntries(kept)), ttl, update.ifLate);
  }

  /** A write reads the entry first, so it must not overlap another write, or a delete. */
  #inTurn({ id, longKey }: Address, change: () => Promise<void>): Promise<void> {
    const name = fold(longKey && longKey.length < 1000 ? longKey : id);
    const turn = (this.#queues.get(name) ?? Promise.resolve()).then(change, change);
    this.#queues.set(name, turn);
    return turn.finally(() => this.#queues.get(name) === turn && this.#queues.delete(name));
  }
}
