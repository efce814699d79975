import { obtain, read } from '../../util/index.js';
import { checked, deleteOrThrow, getOrThrow, watchErrors, type Store } from './keyv.js';

/** The store did not answer in time. The operation may still take effect. */
export class StoreTimeout extends Error {}

/** A store whose every operation answers in time, and rejects if it failed. */
export class Client {
  readonly #store: Store;
  readonly #timeout: number;
  readonly #unsentReads = new Map<string, Promise<unknown>>();

  constructor(store: Store, timeout: number) {
    this.#store = store;
    this.#timeout = timeout;
    watchErrors(store);
  }

  /** Reads of one tick go out as one. A read that has been sent is not shared: its answer may be too old. */
  get(key: string): Promise<unknown> {
    return obtain(this.#unsentReads, key, () =>
      Promise.resolve().then(() => {
        this.#unsentReads.delete(key);
        return this.#inTime(this.getWithoutTimeout(key));
      }),
    );
  }

  /** What the store itself cannot parse is `''`: corrupt, and to be replaced, while the store works. */
  async getWithoutTimeout(key: string): Promise<unknown> {
    try {
      return await checked(this.#store, () => getOrThrow(this.#store, key));
    } catch (error) {
      if (read(Object(error), 'name') === 'SyntaxError') return '';
      throw error;
    }
  }

  async delete(key: string): Promise<void> {
    await this.#inTime(deleteOrThrow(this.#store, key));
  }

  /** `ifLate` runs if the write was given up on, and then went through after all. */
  async set(key: string, value: string, ttl: number, ifLate?: () => unknown): Promise<void> {
    // Redis stores nothing for a fractional ttl, or for one that is no safe integer.
    const wholeTtl = ttl < 2 ** 50 ? Math.max(1, Math.ceil(ttl)) : undefined;
    const write = checked(this.#store, () => this.#store.set(key, value, wholeTtl), true);
    try {
      if ((await this.#inTime(write)) === false) throw new Error('cache(): the store refused a write.');
    } catch (error) {
      write.then((answer) => answer !== false && ifLate?.()).catch(() => {});
      throw error;
    }
  }

  #inTime<T>(answer: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void =>
        reject(new StoreTimeout(`cache(): the store did not answer: silent for ${this.#timeout} ms.`));
      const timer = setTimeout(giveUp, this.#timeout);
      answer.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }
}
