// The rules for running the method, in memory and with a store: who shares a run, and what it keeps.

import { apply, flows, isThenable } from '../util/index.js';
import { inBackground } from './background.js';
import { now } from './clock.js';
import type { CallId, Entries, Entry } from './entries.js';
import { currentSignature } from './freshness.js';
import type { Method } from './method.js';
import { Nesting, SUSPICIOUS_WAIT } from './nesting.js';
import type { Settings } from './settings.js';
import { isSingleUse, refuseGenerator } from './single-use.js';

/** A call that got no fresh result. */
export interface Call {
  readonly id: CallId;
  readonly method: Method;
  readonly receiver: unknown;
  readonly args: unknown[];
  /** That of its async flow, when it began. */
  readonly signature: string;
}

/** One run of the method. */
export interface Run {
  /** How many runs of this cache began before it. */
  readonly order: number;
  readonly began: number;
  readonly signature: string;
  /** What the store said of clears and invalidations before it began, if there is one and it answered. */
  readonly version: string | undefined;
  readonly nesting: Nesting;
  /** What its own caller gets, if the method is async or there is a store to wait for. */
  promise: Promise<unknown> | undefined;
  /** Once it has ended: whether its outcome is for its own caller alone. */
  isPrivate: boolean;
}

/** What a run gave. */
export interface Outcome {
  readonly value: unknown;
  /** How long it stays fresh. With 0, it is not kept, and the result before it goes. */
  readonly ttl: number;
  readonly isSingleUse: boolean;
}

/** What memory or a store adds to a run. */
export interface Plan {
  readonly tags: readonly string[];
  readonly version?: string | undefined;
  /** Keeps the outcome, and never fails. The run can be joined until a promise from it resolves. */
  keep(outcome: Outcome, entry: Entry<Run>, run: Run): void | Promise<void>;
}

/** Calls the method, past the cache. */
const callMethod = ({ method, receiver, args }: Omit<Call, 'id' | 'signature'>): unknown =>
  apply(method.next, receiver, args);

/** Calls the method for a run. A lazy thenable is started here, so that its work counts as the run's. */
function begin(call: Call): unknown {
  const result = refuseGenerator(callMethod(call), call.method.subject);
  return isThenable(result) ? Promise.resolve(result) : result;
}

const longWait = (name: string): Error =>
  new Error(
    `${name}: a call has waited ${SUSPICIOUS_WAIT / 1000} s for a run with the same arguments. If the method calls itself, it waits for ever: retry in a loop instead.`,
  );

/** The runs of one cache. */
export class Runs {
  /** How many have begun. */
  count = 0;
  readonly #settings: Settings;
  readonly #entries: Entries<Run>;

  constructor(settings: Settings, entries: Entries<Run>) {
    this.#settings = settings;
    this.#entries = entries;
  }

  /** Whether the call comes from inside a run for the same call, which it must not wait for. */
  isRecursive(call: Call): boolean {
    return this.#entries.findRun(call.id, (run) => run.nesting.isCurrent) !== undefined;
  }

  /** The newest run that is in progress for the same call and signature. One older than `ttl` may have hung. */
  inProgress(call: Call): Run | undefined {
    const { fixedTtl } = this.#settings;
    return this.#entries.findRun(
      call.id,
      (run) => run.signature === call.signature && run.promise !== undefined && now() - run.began < fixedTtl,
    );
  }

  /** Shares a run's outcome. A call with scoped decorators shares none, and gets `undefined`. */
  join(run: Run | undefined, call: Call): Promise<unknown> | undefined {
    if (!run || call.signature !== '') return undefined;
    const { stats, report } = this.#settings;
    run.nesting.beforeWaiting(() => report(longWait(call.method.subject.name)));
    stats.hits++;
    const runAlone = (): unknown => {
      stats.hits--;
      return this.bypass(call);
    };
    return run.promise?.then(
      (value) => (run.isPrivate ? runAlone() : value),
      (error: unknown) => (run.isPrivate ? runAlone() : Promise.reject(error)),
    );
  }

  /** A miss whose result is neither kept nor shared. */
  bypass(call: Omit<Call, 'id' | 'signature'>): unknown {
    this.#settings.stats.misses++;
    return callMethod(call);
  }

  /** A miss that runs the method. */
  start(call: Call, plan: Plan): unknown {
    this.#settings.stats.misses++;
    return this.#run(call, plan);
  }

  /** Replaces a stale result in the background, unless a run is at it already. */
  refresh(call: Call, plan: () => Plan): void {
    const unscoped = { ...call, signature: '' };
    if (this.inProgress(unscoped)) return;
    inBackground(async () => this.#run(unscoped, plan())).catch(this.#settings.report);
  }

  #run(call: Call, plan: Plan): unknown {
    const { method, signature } = call;
    const entries = this.#entries;
    const run: Run = {
      order: this.count++,
      began: now(),
      signature,
      version: plan.version,
      nesting: new Nesting(),
      promise: undefined,
      isPrivate: false,
    };
    const entry = entries.add(call.id, plan.tags, run);
    const witness = { influenced: false };

    function end(): void {
      run.nesting.end();
      run.isPrivate = witness.influenced || currentSignature() !== signature;
    }
    function release(): void {
      if (entry.run) entries.drop(entry);
    }
    function fail(error: unknown): never {
      end();
      release();
      throw error;
    }
    const succeed = (value: unknown): unknown => {
      end();
      const keeping = run.isPrivate ? undefined : this.#keep(value, call, plan, entry, run);
      if (keeping) return keeping.then(() => (release(), value));
      release();
      return value;
    };

    let result: unknown;
    try {
      const enter = (): unknown => run.nesting.enter(() => begin(call), method.isAsync !== false);
      result = flows.current ? flows.current.watch(witness, enter) : enter();
    } catch (error) {
      fail(error);
    }
    method.isAsync ||= result instanceof Promise;
    const answer = result instanceof Promise ? result.then(succeed, fail) : succeed(result);
    if (answer instanceof Promise) run.promise = answer;
    return answer;
  }

  #keep(value: unknown, call: Call, plan: Plan, entry: Entry<Run>, run: Run): void | Promise<void> {
    run.isPrivate = isSingleUse(value);
    const ttl = run.isPrivate
      ? 0
      : this.#settings.ttlOf(value, call.args, call.method.subject, call.receiver);
    if (!this.#entries.has(entry)) return undefined;
    this.#entries.dropOlder(entry, ttl > 0);
    return plan.keep({ value, ttl, isSingleUse: run.isPrivate }, entry, run);
  }
}
