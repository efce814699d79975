// Which calls run the method and which share a run, in memory and with a store.

import { apply } from '../util/index.js';
import { inBackground } from './background.js';
import { now } from './clock.js';
import type { Entries } from './entries.js';
import { SUSPICIOUS_WAIT } from './nesting.js';
import { Run, type Call, type Home, type Plan } from './run.js';
import type { Settings } from './settings.js';

const longWait = (name: string): Error =>
  new Error(
    `${name}: a call has waited ${SUSPICIOUS_WAIT / 1000} s for a run with the same arguments. If the method calls itself, it waits for ever: retry in a loop instead.`,
  );

/** The runs of one cache. */
export class Runs implements Home {
  /** How many have begun. */
  count = 0;
  readonly settings: Settings;
  readonly entries: Entries<Run>;

  constructor(settings: Settings, entries: Entries<Run>) {
    this.settings = settings;
    this.entries = entries;
  }

  /** Whether the call comes from inside a run for the same call, which it must not wait for. */
  isRecursive(call: Call): boolean {
    return this.entries.findRun(call.id, (run) => run.nesting.isCurrent) !== undefined;
  }

  /** The newest run that is in progress for the same call and signature. One older than `ttl` may have hung. */
  inProgress(call: Call): Run | undefined {
    const { fixedTtl } = this.settings;
    return this.entries.findRun(
      call.id,
      (run) =>
        run.call.signature === call.signature && run.promise !== undefined && now() - run.began < fixedTtl,
    );
  }

  /** Shares a run's outcome. If the run turns out to be private, the call runs the method after all. */
  join(run: Run | undefined, call: Call): Promise<unknown> | undefined {
    if (!run || run.isPrivate) return undefined;
    const { stats, report } = this.settings;
    run.nesting.beforeWaiting(() => report(longWait(call.method.subject.name)));
    stats.hits++;
    const runAlone = (): unknown => {
      stats.hits--;
      return this.bypass(call);
    };
    return run.outcome?.then(
      (value) => (run.isPrivate ? runAlone() : value),
      (error: unknown) => (run.isPrivate ? runAlone() : Promise.reject(error)),
    );
  }

  /** A miss whose result is neither kept nor shared. */
  bypass({ method, receiver, args }: Omit<Call, 'id' | 'signature'>): unknown {
    this.settings.stats.misses++;
    return apply(method.next, receiver, args);
  }

  /** A miss that runs the method. The caller starts the run at once. */
  add(call: Call, plan: Plan): Run {
    this.settings.stats.misses++;
    return new Run(call, plan, this.count++, this);
  }

  /** Replaces a stale result in the background, unless a run is at it already. */
  refresh(call: Call, plan: () => Plan): void {
    const unscoped = { ...call, signature: '' };
    if (this.inProgress(unscoped)) return;
    inBackground(async () => new Run(unscoped, plan(), this.count++, this).start()).catch(
      this.settings.report,
    );
  }
}
