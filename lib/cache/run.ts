import { flows, type Witness } from '../seams/index.js';
import { isThenable, type Fn } from '../util/index.js';
import { now } from './clock.js';
import type { CallId, Entries, Entry } from './entries.js';
import { currentSignature } from './freshness.js';
import type { Method } from './method.js';
import { Nesting } from './nesting.js';
import type { Settings } from './settings.js';
import { holdsPromise, isSingleUse, refuseGenerator } from './unshareable.js';

/** A call that got no fresh result. */
export interface Call {
  readonly id: CallId;
  readonly method: Method;
  readonly receiver: unknown;
  readonly args: unknown[];
  /** That of its async flow, when it began. */
  readonly signature: string;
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
  /** What the store said of clears and invalidations before the run, if there is one and it answered. */
  readonly version?: string | undefined;
  /** Keeps the outcome, and never fails. The run can be joined until a promise from it resolves. */
  keep(outcome: Outcome, entry: Entry<Run>, run: Run): void | Promise<void>;
}

/** What a run needs of its cache. */
export interface Home {
  readonly settings: Settings;
  readonly entries: Entries<Run>;
}

/** One run of the method, and what becomes of its outcome. */
export class Run {
  readonly call: Call;
  readonly plan: Plan;
  /** How many runs of this cache began before it. */
  readonly order: number;
  readonly began = now();
  readonly nesting = new Nesting();
  /** What its own caller gets, if the method is async or there is a store to wait for. */
  promise: Promise<unknown> | undefined;
  #isPrivate = false;
  #endOrInfluence: Promise<unknown> | undefined;
  readonly #home: Home;
  readonly #entry: Entry<Run>;
  readonly #witness: Witness = { influenced: false };

  constructor(call: Call, plan: Plan, order: number, home: Home) {
    this.call = call;
    this.plan = plan;
    this.order = order;
    this.#home = home;
    this.#entry = home.entries.add(call.id, plan.tags, this);
  }

  /** Whether its outcome is for its own caller alone, as far as is known yet. */
  get isPrivate(): boolean {
    return this.#isPrivate || this.#witness.influenced;
  }

  /** What those who join it wait for. They do not wait for another flow's scoped decorator, which may hang. */
  get outcome(): Promise<unknown> | undefined {
    if (this.call.signature === '') return this.promise;
    return (this.#endOrInfluence ??= new Promise((resolve, reject) => {
      this.#witness.onInfluence = () => resolve(undefined);
      this.promise?.then(resolve, reject);
    }));
  }

  /** Calls the method. A recursive one has this on the stack at every level, so it does little else. */
  start(): unknown {
    const { method, receiver, args } = this.call;
    let result: unknown;
    try {
      result = this.#adopt(
        this.nesting.enter(this.#watched(method.next), receiver, args, method.isAsync !== false),
      );
    } catch (error) {
      this.#fail(error);
    }
    return this.#answerWith(result);
  }

  /** The same function, such that the witness learns of the scoped decorators and skips in its calls. */
  #watched(fn: Fn): Fn {
    const { current } = flows;
    if (!current) return fn;
    const witness = this.#witness;
    return function watched(this: unknown, ...args: unknown[]): unknown {
      return current.watch(witness, () => fn.apply(this, args));
    };
  }

  /** Makes a promise of any thenable. A lazy one begins its work only now, and that work is the run's too. */
  #adopt(result: unknown): unknown {
    refuseGenerator(result, this.call.method.subject);
    if (!isThenable(result)) return result;
    if (result.constructor === Promise) return result;
    return this.nesting.enter(this.#watched(Promise.resolve), Promise, [result], true);
  }

  #answerWith(result: unknown): unknown {
    const isAsync = result instanceof Promise;
    this.call.method.isAsync ||= isAsync;
    const answer = isAsync
      ? result.then(
          (value) => this.#succeed(value),
          (error: unknown) => this.#fail(error),
        )
      : this.#succeed(result);
    if (answer instanceof Promise) this.promise = answer;
    return answer;
  }

  #succeed(value: unknown): unknown {
    this.#end();
    // A scoped decorator may yet have a part in what such a promise gives.
    this.#isPrivate ||= this.call.signature !== '' && holdsPromise(value);
    const keeping = this.isPrivate ? undefined : this.#keep(value);
    if (keeping) return keeping.then(() => (this.#release(), value));
    this.#release();
    return value;
  }

  #fail(error: unknown): never {
    this.#end();
    this.#release();
    throw error;
  }

  #end(): void {
    this.nesting.end();
    this.#isPrivate = currentSignature() !== this.call.signature;
  }

  #keep(value: unknown): void | Promise<void> {
    const { settings, entries } = this.#home;
    const { args, method, receiver } = this.call;
    this.#isPrivate = isSingleUse(value);
    const ttl = this.#isPrivate ? 0 : settings.ttlOf(value, args, method.subject, receiver);
    if (!entries.has(this.#entry)) return undefined;
    entries.dropOlder(this.#entry, ttl > 0);
    return this.plan.keep({ value, ttl, isSingleUse: this.#isPrivate }, this.#entry, this);
  }

  /** Drops its entry, unless that has become a result's. */
  #release(): void {
    this.#witness.onInfluence = undefined;
    if (this.#entry.run) this.#home.entries.drop(this.#entry);
  }
}
