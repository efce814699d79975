import type { Adapter, BeginOptions, TransactionOutcome } from './adapter.js';
import { hasCode, invalid, partlyCommitted, swallowed, unanswered } from './errors.js';
import { isConnectionLost, isRefusal } from './failures.js';
import type { Work } from './runner.js';
import { Scope } from './scope.js';

/** One run of a method in a transaction of its own, on an asynchronous driver. */
export class Attempt {
  readonly options: BeginOptions;
  /** Unset until the transaction has begun. */
  scope: Scope | undefined;
  outcome: TransactionOutcome = 'rolled back';
  /** What the adapter threw after it had committed, as an ORM does for a failed listener of its own. */
  lateError: unknown;

  readonly #adapter: Adapter<unknown>;
  #mayCommit = false;

  constructor(adapter: Adapter<unknown>, { name, isolation, readOnly }: BeginOptions) {
    this.#adapter = adapter;
    this.options = { name, isolation, readOnly };
  }

  /** Gives the method's result if its work was committed, and otherwise throws what the caller is to get. */
  run(work: Work): Promise<unknown> {
    return this.#run(work).catch((error: unknown) => {
      const isHalfTrue = this.options.report?.hasCommittedPart && hasCode(error, 'TRANSACTION_ABORTED');
      throw isHalfTrue ? partlyCommitted(this.options.name, error) : error;
    });
  }

  async #run(work: Work): Promise<unknown> {
    const adapter = this.#adapter;
    let method: Promise<unknown> | undefined;
    const start = (tx: unknown): Promise<unknown> => (method = this.#runMethod(tx, work));
    try {
      // An adapter that has not opted in may be a driver's own function, with another use for a second argument.
      await (adapter.supports ? adapter.transaction(start, this.options) : adapter.transaction(start));
    } catch (error) {
      if (this.options.report?.outcome !== 'committed') return this.#fail(error, method);
      this.lateError = error;
    }
    if (!method) {
      throw invalid(
        this.options.name,
        "the adapter's transaction() never ran its work. Make it call and await that.",
      );
    }
    const result = await method;
    this.outcome = 'committed';
    return result;
  }

  async #runMethod(tx: unknown, work: Work): Promise<unknown> {
    const scope = (this.scope = new Scope(this.options, tx));
    try {
      const result = await work({ scope, caller: undefined, running: true });
      scope.end();
      if (!this.#adapter.checksCommit && !this.options.report) await this.#checkAlive(tx);
      this.#mayCommit = true;
      return result;
    } catch (error) {
      scope.fail();
      throw error;
    }
  }

  /** After an error, PostgreSQL refuses every statement, and answers a COMMIT with a rollback that drivers overlook. */
  async #checkAlive(tx: unknown): Promise<void> {
    try {
      await this.#adapter.execute?.(tx, 'SELECT 1');
    } catch (error) {
      throw swallowed(this.options.name, error);
    }
  }

  async #fail(error: unknown, method: Promise<unknown> | undefined): Promise<never> {
    const { name, report } = this.options;
    const wasInterrupted = this.scope?.isOpen;
    this.scope?.fail();
    if (this.#mayCommit) {
      const isRefused = isRefusal(error) || hasCode(error, 'TRANSACTION_ABORTED');
      this.outcome = report?.outcome ?? (isRefused ? 'rolled back' : 'unknown');
      // An error that says neither, from an adapter that cannot tell, stays as it is.
      const isUnanswered = this.outcome === 'unknown' && (report?.outcome || isConnectionLost(error));
      throw isUnanswered && !hasCode(error, 'TRANSACTION_UNKNOWN') ? unanswered(name, error) : error;
    }
    // The method's own error comes first, even if the rollback failed too. But if the driver ended the
    // transaction under a running method, that is the news, and not that the method found it ended.
    await method?.catch((own: unknown) => {
      if (!wasInterrupted || !hasCode(own, 'TRANSACTION_CLOSED', 'TRANSACTION_ABORTED')) throw own;
    });
    throw error;
  }
}
