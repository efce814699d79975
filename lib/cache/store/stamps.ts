// A stamp is a random token under a tag's key. It is there before a run begins, the result records it, and the
// result counts for as long as that very stamp is there. So an invalidation only has to delete it, and a stamp
// that expired or was evicted costs a miss. A stamp is never written twice, not even to extend its life: that
// write could land on top of an invalidation.

import { isString, obtain } from '../../util/index.js';
import type { Client } from './client.js';
import { newToken } from './keys.js';

/** The stamps of one cache. */
export class Stamps {
  readonly #client: Client;
  readonly #writing = new Map<string, Promise<string>>();

  constructor(client: Client) {
    this.#client = client;
  }

  async read(key: string): Promise<string | undefined> {
    const stamp = await this.#client.get(key);
    return isString(stamp) && stamp !== '' ? stamp : undefined;
  }

  /** Writes a new stamp. Calls that miss at the same time share it. */
  create(key: string, ttl: number): Promise<string> {
    return obtain(this.#writing, key, () => {
      const stamp = newToken();
      return this.#client
        .set(key, stamp, ttl)
        .finally(() => this.#writing.delete(key))
        .then(() => stamp);
    });
  }
}
