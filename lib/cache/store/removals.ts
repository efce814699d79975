import { now } from '../clock.js';
import { MAX_FAILURES, RETRY_PAUSE, type Breaker } from './breaker.js';

/** One write to the store that drops results: for a `delete`, a tag or a `clear`. It can be repeated. */
export interface StoreRemoval {
  /** The key that every lookup of those results depends on. */
  readonly key: string;
  send(): Promise<void>;
}

interface Unconfirmed extends StoreRemoval {
  /** While it is being sent. */
  attempt: Promise<void> | undefined;
  isDone: boolean;
}

/** More failed removals than this become one `clear`, so that a long outage takes no more memory. */
const MAX_FAILED = 1000;

/** The removals that the store has not confirmed. Until it has, this process serves nothing that they drop. */
export class Removals {
  readonly #breaker: Breaker;
  readonly #clear: StoreRemoval;
  readonly #report: (error: unknown) => void;
  readonly #unconfirmed = new Map<string, Unconfirmed>();
  /** Removals whose keys are not known yet, since a long one is hashed asynchronously. */
  readonly #arriving = new Set<Promise<unknown>>();
  #failedRetries = 0;
  #retryAt = 0;

  constructor(breaker: Breaker, clear: StoreRemoval, report: (error: unknown) => void) {
    this.#breaker = breaker;
    this.#clear = clear;
    this.#report = report;
  }

  /** Sends removals. If that fails it rejects, and they are repeated later. */
  async send(removals: readonly (StoreRemoval | Promise<StoreRemoval>)[]): Promise<void> {
    if (!removals.length) return;
    const arrival = Promise.all(removals).then((all) => ({
      attempt: this.#attempt(
        all.map((removal) => this.#add(removal)),
        this.#breaker.requireUp(),
      ),
    }));
    this.#arriving.add(arrival);
    const { attempt } = await arrival.finally(() => this.#arriving.delete(arrival));
    await attempt;
    // A process that only writes makes no lookup that would repeat what failed before.
    await this.retry();
  }

  /** Repeats those that failed, and never rejects. If that keeps failing, it does so once a second at most. */
  async retry(isStoreBack = false): Promise<void> {
    if (!this.#unconfirmed.size || (!isStoreBack && now() < this.#retryAt)) return;
    const failed = [...this.#unconfirmed.values()].filter((removal) => !removal.attempt);
    if (!failed.length) return;
    try {
      await this.#attempt(failed);
      this.#failedRetries = this.#retryAt = 0;
    } catch (error) {
      if (++this.#failedRetries >= MAX_FAILURES) this.#retryAt = now() + RETRY_PAUSE;
      this.#report(error);
    }
  }

  /** Whether the store has confirmed every removal of these keys so far. It waits for those being sent. */
  async areConfirmed(keys: readonly string[]): Promise<boolean> {
    if (this.#arriving.size) await Promise.allSettled(this.#arriving);
    if (!this.#unconfirmed.size) return true;
    const removals = keys.flatMap((key) => this.#unconfirmed.get(key) ?? []);
    await Promise.allSettled(removals.map((removal) => removal.attempt));
    return removals.every((removal) => removal.isDone);
  }

  #add({ key, send }: StoreRemoval): Unconfirmed {
    const removal = { key, send, attempt: undefined, isDone: false };
    this.#unconfirmed.set(key, removal);
    return removal;
  }

  #attempt(removals: Unconfirmed[], ready?: Promise<void>): Promise<void> {
    const sendAll = async (): Promise<void> => {
      const answers = await Promise.allSettled(removals.map((removal) => this.#sendOne(removal)));
      for (const answer of answers) if (answer.status === 'rejected') throw answer.reason;
    };
    const attempt = Promise.resolve(ready)
      .then(() => this.#breaker.count(sendAll))
      .catch((error: unknown) => {
        for (const removal of removals) removal.attempt = undefined;
        this.#limitFailed();
        throw error;
      });
    for (const removal of removals) removal.attempt = attempt;
    return attempt;
  }

  async #sendOne(removal: Unconfirmed): Promise<void> {
    await removal.send();
    removal.isDone = true;
    // A later removal of the same key has to be confirmed by itself.
    if (this.#unconfirmed.get(removal.key) === removal) this.#unconfirmed.delete(removal.key);
  }

  #limitFailed(): void {
    if (this.#unconfirmed.size <= MAX_FAILED) return;
    const failed = [...this.#unconfirmed.values()].filter((removal) => !removal.attempt);
    if (failed.length <= MAX_FAILED) return;
    for (const { key } of failed) this.#unconfirmed.delete(key);
    this.#add(this.#clear);
  }
}
