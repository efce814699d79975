import { obtain } from '../util/maps.js';
import { isFunction, read } from '../util/reflect.js';

/** What `cache()` needs of a store. A Keyv instance fits. Keys and values are strings; `ttl` is in milliseconds. */
export interface Store {
  get(key: string): unknown;
  set(key: string, value: string, ttl?: number): unknown;
  delete(key: string): unknown;
}

interface Alarm {
  last?: { error: unknown };
}

const alarms = new WeakMap<Store, Alarm>();

/** By default Keyv answers a failure as it does an absent key, and tells the difference only to a listener. */
const alarmOf = (store: Store): Alarm =>
  obtain(alarms, store, () => {
    const alarm: Alarm = {};
    const on = read(store, 'on');
    if (isFunction(on)) on.call(store, 'error', (error: unknown) => (alarm.last = { error }));
    return alarm;
  });

/** A store whose every operation answers in time, and rejects if it failed. */
export class Client {
  readonly #store: Store;
  readonly #timeout: number;
  readonly #alarm: Alarm;

  constructor(store: Store, timeout: number) {
    this.#store = store;
    this.#timeout = timeout;
    this.#alarm = alarmOf(store);
  }

  /** What the store itself cannot parse is `''`: corrupt, and to be replaced, while the store works. */
  async get(key: string): Promise<unknown> {
    try {
      return await this.#inTime(this.#ask(() => this.#store.get(key)));
    } catch (error) {
      if (read(Object(error), 'name') === 'SyntaxError') return '';
      throw error;
    }
  }

  async delete(key: string): Promise<void> {
    await this.#inTime(this.#ask(() => this.#store.delete(key)));
  }

  /** `ifLate` runs if the write was given up on, and then went through after all. */
  async set(key: string, value: string, ttl: number | undefined, ifLate?: () => unknown): Promise<void> {
    // Redis stores nothing for a fractional ttl.
    const write = this.#ask(() => this.#store.set(key, value, ttl && Math.ceil(ttl)), true);
    try {
      if ((await this.#inTime(write)) === false) throw new Error('cache(): the store refused a write.');
    } catch (error) {
      write.then((answer) => answer !== false && ifLate?.()).catch(() => {});
      throw error;
    }
  }

  /** An empty answer, or any answer to a write, is a failure if the alarm went off meanwhile. */
  async #ask(operation: () => unknown, isWrite = false): Promise<unknown> {
    const before = this.#alarm.last;
    const answer = await operation();
    const { last } = this.#alarm;
    if (last && last !== before && (isWrite || !answer)) throw last.error;
    return answer;
  }

  #inTime<T>(answer: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => reject(new Error(`cache(): the store was silent for ${this.#timeout} ms.`));
      const timer = setTimeout(giveUp, this.#timeout);
      answer.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }
}
