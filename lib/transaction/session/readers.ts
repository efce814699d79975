import { closed } from '../errors.js';

/** Makes a cursor or a stream let go of the connection. If that cuts it short, its reader is to get the error. */
export type Stop = (error: unknown, hasFailed: boolean) => Promise<unknown> | void;

/** The cursors and streams of one transaction. Each may be stopped again, if the transaction fails later. */
export class Readers {
  /** Unset while the method runs. */
  hasMethodFailed: boolean | undefined;

  readonly #name: string;
  readonly #stops: Stop[] = [];

  constructor(name: string) {
    this.#name = name;
  }

  add(stop: Stop): void {
    this.#stops.push(stop);
    // An ORM can take a few ticks to open what the method has asked for.
    if (this.hasMethodFailed !== undefined) queueMicrotask(() => this.endMethod(this.hasMethodFailed!));
  }

  /** For a savepoint. The returned function stops those that are opened from now on. */
  mark(): (hasFailed: boolean) => void {
    const first = this.#stops.length;
    return (hasFailed) => void this.#stop(first, hasFailed);
  }

  endMethod(hasFailed: boolean): Promise<unknown> {
    this.hasMethodFailed = hasFailed;
    return this.#stop(0, hasFailed);
  }

  #stop(first: number, hasFailed: boolean): Promise<unknown> {
    return Promise.allSettled(
      this.#stops.slice(first).map(async (stop) => stop(closed(this.#name), hasFailed)),
    );
  }
}
