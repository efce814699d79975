// Which calls run the method and which share a run, in memory and with a store.

import { apply } from '../util/index.js';
import { inBackground, SURE_TO_LAST } from './background.js';
import { now } from './clock.js';
import { Items } from './items.js';
import { Run, type Call, type Keeper } from './run.js';
import { openTransactions } from './writes.js';

/** How long a call waits for a run that it may itself be part of, in milliseconds, before that is reported. */
const SUSPICIOUS_WAIT = 10_000;

const longWait = (name: string): Error =>
  new Error(
    `${name}: a call has waited ${SUSPICIOUS_WAIT / 1000} s for a run with the same arguments. If the method calls itself, it waits for ever: retry in a loop instead.`,
  );

/** A miss whose result is neither kept nor shared. */
export function runAlone({ method, receiver, args }: Pick<Call, 'method' | 'receiver' | 'args'>): unknown {
  method.settings.stats.misses++;
  return apply(method.next, receiver, args);
}

/** The runs of one cache in one place: memory, or a store. */
export class Runs {
  /** How many have begun. */
  count = 0;
  readonly items: Items<Run>;

  constructor(max: number) {
    this.items = new Items(max);
  }

  /** Whether the call comes from inside a run for the same call, which it must not wait for. */
  isRecursive(call: Call): boolean {
    return this.items.findRun(call, (run) => run.nesting.isCurrent) !== undefined;
  }

  /** The newest run that is in progress for the same call and signature. One older than `ttl` may have hung. */
  inProgress(call: Call): Run | undefined {
    const maxAge = Math.min(call.method.settings.fixedTtl, SURE_TO_LAST);
    return this.items.findRun(
      call,
      (run) =>
        run.call.signature === call.signature && run.promise !== undefined && now() - run.began < maxAge,
    );
  }

  /** Shares a run, if the call may. */
  join(run: Run | undefined, call: Call): Promise<unknown> | undefined {
    if (!run || run.isPrivate) return undefined;
    // A run from outside may be waiting for the connection or the locks of the caller's transaction.
    return !run.isInTransaction && openTransactions().length ? undefined : this.#share(run, call);
  }

  async #share(run: Run, call: Call): Promise<unknown> {
    const { stats, report } = call.method.settings;
    const { method, receiver, args } = call;
    // Nothing can tell whether a run that is not followed is waiting for itself.
    const needsAlarm = !run.nesting.isFollowed && run.waiting++ === 0;
    const alarm = needsAlarm && setTimeout(() => report(longWait(method.subject.name)), SUSPICIOUS_WAIT);
    stats.hits++;
    try {
      const value = await run.forOthers;
      const shared = !run.isPrivate && run.keeper.share(value);
      if (shared) return shared[0];
    } catch (error) {
      if (!run.isPrivate && !run.wasAborted) throw error;
    } finally {
      if (alarm) clearTimeout(alarm);
    }
    stats.hits--;
    // After an abort, the callers that are left share a new run.
    return run.wasAborted ? apply(method.cached, receiver, args) : runAlone(call);
  }

  /** A miss that runs the method. The caller starts the run at once. */
  add(call: Call, keeper: Keeper): Run {
    call.method.settings.stats.misses++;
    return new Run(call, keeper, this.count++, this.items);
  }

  /** Replaces a stale result in the background, unless a run is at it already. */
  refresh(call: Call, keeper: () => Keeper): void {
    const unscoped = { ...call, signature: '' };
    if (this.inProgress(unscoped)) return;
    const start = async (): Promise<unknown> => new Run(unscoped, keeper(), this.count++, this.items).start();
    inBackground(start).catch(call.method.settings.report);
  }
}
