import { processWide } from './global.js';

/** A transaction that is open. It is one object for its whole life, whichever savepoint or joined call asks. */
export interface OpenTransaction {
  /** Calls `work` when the transaction has ended, however it ends, and waits for it before any hook of the user's. */
  whenEnded(work: () => unknown): void;
}

/** What the cache has to know of the transactions of every database. */
export interface TransactionSeam {
  /** The transactions that are open in this async flow. */
  open(): readonly OpenTransaction[];
  /**
   * Calls `run`, and `onUse` whenever that uses a transaction which is open now: however deep in the call, also
   * after an `await`. A transaction that `run` opens itself does not count, and nor do other flows' queries.
   */
  watch<T>(onUse: () => void, run: () => T): T;
  /** Calls `run` outside the transactions of every database. */
  outside<T>(run: () => T): T;
}

/** Empty unless the program has loaded `decorator-registry/transaction`, which fills it. */
export const transactionSeam: { current: TransactionSeam | undefined } = processWide('transactions', {
  current: undefined,
});

export const outsideTransactions = <T>(run: () => T): T =>
  transactionSeam.current ? transactionSeam.current.outside(run) : run();
