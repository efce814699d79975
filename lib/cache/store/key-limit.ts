import { obtain } from '../../util/index.js';
import { StoreTimeout, type Client } from './client.js';
import { newToken } from './keys.js';

const PROBE_TTL = 60_000;

/** Swallows a refusal. A timeout says nothing about the key, and passes. */
export function ignoreRefusal(error: unknown): false {
  if (error instanceof StoreTimeout) throw error;
  return false;
}

/**
 * Finds out how long a key the store takes. Stores have no way to ask: they refuse a long key, drop the write
 * or cut the key short. So this writes a key of the length in question, and reads it back.
 */
export class KeyLimit {
  readonly #client: Client;
  readonly #prefix: string;
  readonly #probes = new Map<number, Promise<boolean>>();
  #longestTaken = 0;
  #shortestRefused = Infinity;

  constructor(client: Client, prefix: string) {
    this.#client = client;
    this.#prefix = `${prefix}probe:`;
  }

  /** Rejects if the store is failing, whatever the length. */
  async takes({ length }: string): Promise<boolean> {
    if (length <= this.#longestTaken) return true;
    if (length >= this.#shortestRefused) return false;
    return obtain(this.#probes, length, () => this.#learn(length).finally(() => this.#probes.delete(length)));
  }

  async #learn(length: number): Promise<boolean> {
    let isTaken = await this.#probe(length).catch(ignoreRefusal);
    if (!isTaken) {
      // Only a second refusal, after a short key has worked, tells a limit from a passing failure.
      await this.#probe(0);
      isTaken = await this.#probe(length).catch(ignoreRefusal);
    }
    if (isTaken) this.#longestTaken = Math.max(this.#longestTaken, length);
    else this.#shortestRefused = Math.min(this.#shortestRefused, length);
    return isTaken;
  }

  async #probe(length: number): Promise<boolean> {
    const client = this.#client;
    const token = newToken();
    const stem = this.#prefix.padEnd(length - token.length - 1, '_') + token;
    // The twin differs in its last character alone.
    const [key, twin] = [`${stem}0`, `${stem}1`];
    await client.set(key, token, PROBE_TTL);
    const [written, other] = await Promise.all([client.get(key), client.get(twin)]);
    await client.delete(key).catch(ignoreRefusal);
    return written === token && other !== token;
  }
}
