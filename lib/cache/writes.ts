import { outsideTransactions, transactionSeam, type OpenTransaction } from '../seams/index.js';
import { obtain } from '../util/index.js';
import { isInside, type Nesting } from './nesting.js';
import type { CacheTransactions } from './options.js';

/** Drops results. This process stops serving them at once; with a store, the promise is for the others. */
export type Removal = () => void | Promise<void>;

/** The transactions that are open in this async flow. */
export const openTransactions = (): readonly OpenTransaction[] => transactionSeam.current?.open() ?? [];

/** The writes and transactions that are changing what one cache holds. Their own calls go past it. */
export class Writes {
  readonly #transactions: CacheTransactions | undefined;
  readonly #report: (error: unknown) => void;
  /** The calls of methods with `evicts`. */
  readonly #calls = new Set<Nesting>();
  /** How many of them are not followed, so that any caller may be inside them. */
  #unfollowed = 0;
  /** What each open transaction has removed. Until it ends, others can put the old results back. */
  readonly #removals = new Map<OpenTransaction, Removal[]>();
  /** The size of both, which is all that a hit has to read. */
  #count = 0;

  constructor(transactions: CacheTransactions | undefined, report: (error: unknown) => void) {
    this.#transactions = transactions;
    this.#report = report;
  }

  /** Whether the caller may be one of them. */
  includeCaller(): boolean {
    return this.#transactions?.inTransaction() || (this.#count > 0 && this.#findCaller());
  }

  #findCaller(): boolean {
    if (this.#unfollowed || isInside(this.#calls)) return true;
    return openTransactions().some((transaction) => this.#removals.has(transaction));
  }

  /** Notes a call of a method with `evicts`. Returns what to call at its end. */
  begin(call: Nesting): () => void {
    const unfollowed = call.isFollowed ? 0 : 1;
    this.#calls.add(call);
    this.#count++;
    this.#unfollowed += unfollowed;
    return () => {
      this.#calls.delete(call);
      this.#count--;
      this.#unfollowed -= unfollowed;
    };
  }

  /** Removes now, and again when each open transaction ends. Those of the option put off all but urgent removals. */
  remove(removal: Removal, isUrgent = false): void | Promise<void> {
    for (const open of openTransactions())
      obtain(this.#removals, open, () => this.#repeatAfter(open)).push(removal);
    const transactions = this.#transactions;
    if (!transactions?.inTransaction()) return removal();
    // An object of the user's own, or of an older release, is not among the open transactions.
    if (outsideTransactions(() => transactions.inTransaction()))
      transactions.afterEnd(() => removal()?.catch(this.#report));
    return isUrgent ? removal() : undefined;
  }

  #repeatAfter(transaction: OpenTransaction): Removal[] {
    const removals: Removal[] = [];
    this.#count++;
    transaction.whenEnded(() => {
      this.#count--;
      this.#removals.delete(transaction);
      return Promise.all(removals.map((removal) => removal()?.catch(this.#report)));
    });
    return removals;
  }
}
