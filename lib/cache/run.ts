import { flows, transactionSeam, type Witness } from '../seams/index.js';
import { apply, isPromise, isThenable, type Fn } from '../util/index.js';
import { keepAlive } from './background.js';
import { now } from './clock.js';
import { currentSignature } from './freshness.js';
import type { CallId, Item, Items } from './items.js';
import type { Method } from './method.js';
import { Nesting } from './nesting.js';
import { holdsPromise, isAborted, isSingleUse, refuseGenerator } from './unshareable.js';
import { openTransactions } from './writes.js';

/** A call that got no fresh result. */
export interface Call extends CallId {
  readonly method: Method;
  readonly receiver: unknown;
  readonly args: unknown[];
  /** That of its async flow, when it began. */
  readonly signature: string;
}

/** What memory or a store adds to a run. */
export interface Keeper {
  readonly tags: readonly string[];
  /** What the store said of clears and invalidations before the run, if there is one and it answered. */
  readonly version?: string | undefined;
  /** Keeps a result for `ttl`, unless the run's item was dropped. Until a promise from it resolves, the run can be joined. */
  keep(value: unknown, ttl: number, run: Run): void | Promise<void>;
  /** The result for another caller, in a box, or nothing if it cannot have one. */
  share(value: unknown): [unknown] | undefined;
}

function influence(witness: Witness): void {
  witness.influenced = true;
  witness.onInfluence?.();
}

/** A lazy thenable begins its work only when it is awaited. */
const begin = async (thenable: unknown): Promise<unknown> => await thenable;

/** One run of the method, and what becomes of its result. */
export class Run {
  readonly call: Call;
  readonly keeper: Keeper;
  /** How many runs of this cache began before it. */
  readonly order: number;
  readonly item: Item<Run>;
  readonly began = now();
  readonly nesting = new Nesting();
  readonly isInTransaction = openTransactions().length > 0;
  /** What its own caller gets, if the method is async or there is a store to wait for. */
  promise: Promise<unknown> | undefined;
  /** Whether it failed while its own caller's signal was aborted. */
  wasAborted = false;
  /** How many calls have come to wait for it while it was not followed. */
  waiting = 0;
  #isPrivate = false;
  #endOrInfluence: Promise<unknown> | undefined;
  readonly #items: Items<Run>;
  readonly #witness: Witness = { influenced: false };

  constructor(call: Call, keeper: Keeper, order: number, items: Items<Run>) {
    this.call = call;
    this.keeper = keeper;
    this.order = order;
    this.#items = items;
    this.item = items.add(call, keeper.tags, this);
  }

  /** Whether its result or error is for its own caller alone, as far as is known yet. */
  get isPrivate(): boolean {
    return this.#isPrivate || this.#witness.influenced;
  }

  /** What those who join it wait for. They do not wait for another flow's scope or transaction, which may hang. */
  get forOthers(): Promise<unknown> | undefined {
    if (this.call.signature === '' && !this.isInTransaction) return this.promise;
    return (this.#endOrInfluence ??= new Promise((resolve, reject) => {
      if (this.item.run) this.#witness.onInfluence = () => resolve(undefined);
      this.promise?.then(resolve, reject);
    }));
  }

  /** Calls the method. A recursive one has this on the stack at every level, so it does little else. */
  start(): unknown {
    const { method, receiver, args } = this.call;
    let result: unknown;
    try {
      if (method.isAsync !== false) this.nesting.follow();
      result = this.#adopt(this.nesting.enter(this.#watched(method.next), receiver, args));
      refuseGenerator(result, method.subject, 'a cached generator would be used up by its first caller');
    } catch (error) {
      this.#fail(error);
    }
    method.isAsync ||= isPromise(result);
    const answer = isPromise(result) ? this.#await(result) : this.#succeed(result);
    if (isPromise(answer)) this.promise = keepAlive(answer);
    return answer;
  }

  /** The same function, such that the witness learns of the scopes, skips and open transactions that it uses. */
  #watched(fn: Fn): Fn {
    const [scopes, seam] = [flows.current, this.isInTransaction && transactionSeam.current];
    if (!scopes && !seam) return fn;
    return (...args) => {
      const call = (): unknown => apply(fn, this.call.receiver, args);
      // Sockets and timers keep the listener, and a closure would keep the run with it.
      const run = seam ? () => seam.watch(influence.bind(null, this.#witness), call) : call;
      return scopes ? scopes.watch(this.#witness, run) : run();
    };
  }

  /** Makes a promise of any thenable. The work of a lazy one is the run's too. */
  #adopt(result: unknown): unknown {
    if (!isThenable(result) || isPromise(result)) return result;
    this.nesting.follow();
    return this.nesting.enter(this.#watched(begin), undefined, [result]);
  }

  // With `await`, since zone.js runs the callbacks of `then` in another call's async flow.
  async #await(result: Promise<unknown>): Promise<unknown> {
    let value: unknown;
    try {
      value = await result;
    } catch (error) {
      this.#fail(error);
    }
    return this.#succeed(value);
  }

  #succeed(value: unknown): unknown {
    this.#end();
    // A scoped decorator or the transaction may yet have a part in what a promise inside the result gives.
    const isUnfinished = (this.call.signature !== '' || this.isInTransaction) && holdsPromise(value);
    this.#isPrivate ||= isUnfinished && this.call.signature !== '';
    const keeping = this.isPrivate ? undefined : this.#keep(value);
    if (keeping) return keeping.then(() => (this.#release(), value));
    this.#release();
    if (isUnfinished) this.#witness.onInfluence = this.#items.drop.bind(this.#items, this.item);
    return value;
  }

  #fail(error: unknown): never {
    this.#end();
    this.wasAborted = this.call.args.some(isAborted);
    this.#release();
    throw error;
  }

  #end(): void {
    this.nesting.end();
    this.#isPrivate = currentSignature() !== this.call.signature;
  }

  #keep(value: unknown): void | Promise<void> {
    const { args, method, receiver } = this.call;
    this.#isPrivate = isSingleUse(value);
    const ttl = this.#isPrivate ? 0 : method.settings.ttlOf(value, args, method.subject, receiver);
    if (this.item.table) this.#items.dropOlder(this.item, ttl > 0);
    return this.keeper.keep(value, ttl, this);
  }

  /** Drops its item, unless that has become a result's. */
  #release(): void {
    this.#witness.onInfluence = undefined;
    if (this.item.run) this.#items.drop(this.item);
  }
}
