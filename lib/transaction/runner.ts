import type { Adapter, SyncAdapter, TransactionOutcome } from './adapter.js';
import type { Settings } from './options.js';
import type { Call, Scope } from './scope.js';

/** Runs the method as part of a call. */
export type Work = (call: Call) => unknown;

/** The three ways to run a transactional call, for one kind of driver. */
export interface Runner {
  transaction(settings: Settings, caller: Call | undefined, work: Work): unknown;
  savepoint(settings: Settings, caller: Call, work: Work): unknown;
  join(settings: Settings, caller: Call, work: Work): unknown;
  /** Throws if a query would not land where its flow expects: inside `scope`, or without one, in no transaction. */
  checkQuery(scope: Scope | undefined): void;
}

/** An adapter that is connected, or was when a transaction began that is still open. */
export interface Backend {
  readonly adapter: Adapter<unknown> | SyncAdapter<unknown>;
  readonly runner: Runner;
}

/** What a runner needs of the `transactions()` that it serves. */
export interface Host {
  /** The call that this async flow belongs to. */
  currentCall(): Call | undefined;
  /** Runs a hook outside any transaction. What it throws goes to `onError`, so this never rejects. */
  runHook(what: string, hook: () => unknown): Promise<void>;
  /** Passes an error to `onError`. The transaction is over, so it is not the caller's, who might do the work twice. */
  report(what: string, error: unknown): Promise<void>;
}

/** Starts the hooks of a transaction that has ended, each when it is asked for. */
export function* startHooks(
  host: Host,
  scope: Scope,
  outcome: TransactionOutcome,
  hasCommittedPart = false,
): Generator<Promise<unknown>> {
  if (scope.ending) yield scope.ending.run();
  for (const { hook, scope: addedIn } of scope.endHooks) {
    const own = addedIn.isUndone ? 'rolled back' : outcome;
    yield host.runHook('an afterEnd hook', () =>
      hook(hasCommittedPart && own !== 'committed' ? 'unknown' : own),
    );
  }
  if (outcome !== 'committed') return;
  for (const hook of scope.commitHooks) yield host.runHook('an afterCommit hook', hook);
}
