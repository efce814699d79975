import { now } from '../clock.js';

/** After this many failures in a row, the store counts as down. */
export const MAX_FAILURES = 3;

/** The milliseconds from one try of a store that is down to the next. */
export const RETRY_PAUSE = 1000;

/** What a breaker needs of its cache. */
export interface BreakerOptions {
  readonly timeout: number;
  /** One read, with no timeout of its own. */
  ping(): Promise<unknown>;
  /** Is called when a store that was down has answered. */
  onAnswer(): void;
  report(error: unknown): void;
}

/** A circuit breaker: it keeps calls from waiting for a store that is down. Only calls drive it, no timer. */
export class Breaker {
  readonly #options: BreakerOptions;
  #failures = 0;
  #lastError: unknown;
  #retryAt = 0;
  #unansweredPing: object | undefined;

  constructor(options: BreakerOptions) {
    this.#options = options;
  }

  get isDown(): boolean {
    return this.#failures >= MAX_FAILURES;
  }

  /** Runs one piece of work on the store, and counts whether it failed. */
  async count<T>(work: () => Promise<T>): Promise<T> {
    try {
      const result = await work();
      this.#failures = 0;
      return result;
    } catch (error) {
      this.#lastError = error;
      if (++this.#failures === MAX_FAILURES) this.#retryAt = now() + RETRY_PAUSE;
      throw error;
    }
  }

  /** For a store that is down: tries it if the pause is over, and says whether it is back. */
  async isBack(): Promise<boolean> {
    if (now() >= this.#retryAt) await this.#try();
    return !this.isDown;
  }

  /** For a removal, which matters too much to sit out the pause: rejects unless the store is up, or back. */
  async requireUp(): Promise<void> {
    if (this.isDown) await (this.#unansweredPing ? this.isBack() : this.#try());
    if (!this.isDown) return;
    const problem = 'the store is down. This process repeats the removal when it is back.';
    throw new Error(`cache(): ${problem}`, { cause: this.#lastError });
  }

  /** The caller waits only a moment. The ping goes on without it, and needs no timer. */
  #try(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, this.#options.timeout / 25);
      void this.#ping().then(() => resolve(clearTimeout(timer)));
    });
  }

  async #ping(): Promise<void> {
    const { timeout, ping, onAnswer, report } = this.#options;
    const began = now();
    const attempt = (this.#unansweredPing = {});
    this.#retryAt = began + RETRY_PAUSE;
    try {
      await ping();
      // A late answer may come from a store that has thawed, or from one that is too slow. The next call finds out.
      if (now() - began <= timeout) this.#failures = 0;
      else this.#retryAt = 0;
      onAnswer();
    } catch (error) {
      this.#lastError = error;
      report(error);
    }
    if (this.#unansweredPing === attempt) this.#unansweredPing = undefined;
  }
}
