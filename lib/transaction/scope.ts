import type { DecoratorError } from '../index.js';
import type { OpenTransaction } from '../seams/index.js';
import { ISOLATIONS, type BeginOptions, type Isolation, type TransactionOutcome } from './adapter.js';
import { aborted, closed, mismatch } from './errors.js';
import { isConflict } from './failures.js';
import { Rollback } from './rollback.js';

/** An open transaction, as other entry points see it. */
export interface Ending extends OpenTransaction {
  /** Starts all the work that was given to `whenEnded`. It never rejects. */
  run(): Promise<unknown>;
}

/** One call of a transactional method. All the async work that it starts belongs to it. */
export interface Call {
  readonly scope: Scope;
  /** The call that it is nested in, within one transaction. */
  readonly caller: Call | undefined;
  running: boolean;
}

/** A transaction or a savepoint: work that is kept or rolled back as one. This is the bookkeeping, with no I/O. */
export class Scope {
  readonly name: string;
  readonly options: BeginOptions;
  readonly parent: Scope | undefined;
  readonly root: Scope;
  readonly commitHooks: (() => unknown)[] = [];
  /** Those of the whole transaction, each with the scope in which it was added. */
  readonly endHooks: { hook: (outcome: TransactionOutcome) => unknown; scope: Scope }[];
  /** What caches do at the end of the whole transaction. It is made when the first one asks. */
  ending: Ending | undefined;
  /** What `current()` gives. */
  tx: unknown;
  /** Savepoints share a connection, and so take turns. */
  queue: Promise<unknown> = Promise.resolve();

  #state: 'open' | 'ending' | 'failed' = 'open';
  #doom: DecoratorError | undefined;
  /** Whether a serialization failure or a deadlock has doomed it. */
  #conflicted = false;
  /** What savepoints in it threw because of one. */
  readonly #conflictErrors: unknown[] = [];
  #uses = 0;
  /** Nested calls that have used the database and not returned yet. */
  readonly #unfinished = new Set<Call>();
  readonly #usesOutsideAtStart: number;

  constructor(options: BeginOptions, tx: unknown, parent?: Scope) {
    this.name = options.name;
    this.options = options;
    this.tx = tx;
    this.parent = parent;
    this.root = parent?.root ?? this;
    this.endHooks = parent?.endHooks ?? [];
    this.#usesOutsideAtStart = this.#usesOutside();
  }

  get isOpen(): boolean {
    return this.#state === 'open' && (this.parent?.isOpen ?? true);
  }

  /** Whether it is, or is in, a savepoint that failed. */
  get isUndone(): boolean {
    return this.parent ? this.#state === 'failed' || this.parent.isUndone : false;
  }

  get #depth(): number {
    return this.parent ? this.parent.#depth + 1 : 0;
  }

  /** Its name in SQL. Only one savepoint is open at each depth. */
  get savepoint(): string {
    return `nested_${this.#depth}`;
  }

  #usesOutside(): number {
    return this.parent ? this.parent.#uses + this.parent.#usesOutside() : 0;
  }

  checkOpen(): void {
    if (!this.isOpen) throw closed(this.name);
  }

  /** Throws unless a call with these options may take part in the transaction. */
  checkEntry({ name, isolation }: BeginOptions): void {
    this.checkOpen();
    const level: Isolation = this.root.options.isolation ?? 'read committed';
    if (!isolation || ISOLATIONS.indexOf(isolation) <= ISOLATIONS.indexOf(level)) return;
    const fix = `Give that one { isolation: '${isolation}' }, or this one { nested: 'new' }.`;
    throw mismatch(
      name,
      `it needs '${isolation}', but ${this.root.name} opened a '${level}' transaction. ${fix}`,
    );
  }

  /** The transaction, for a call that is about to query. */
  use(call: Call): unknown {
    this.#engage(call);
    this.#uses++;
    return this.tx;
  }

  addCommitHook(call: Call, hook: () => unknown): void {
    this.#engage(call);
    this.commitHooks.push(hook);
  }

  addEndHook(call: Call, hook: (outcome: TransactionOutcome) => unknown): void {
    this.#engage(call);
    this.endHooks.push({ hook, scope: this });
  }

  #engage(call: Call): void {
    this.checkOpen();
    for (let nested = call; nested.caller; nested = nested.caller) {
      if (nested.running) nested.caller.scope.#unfinished.add(nested);
    }
  }

  /** A call nested in this scope is over. */
  finish(call: Call): void {
    call.running = false;
    this.#unfinished.delete(call);
  }

  /** A joined call succeeded, which counts only if its work has not been rolled back meanwhile. */
  checkKept(name: string): void {
    if (this.isUndone || this.root.#state === 'failed')
      throw aborted(name, `${this.name} failed before it returned. Await it there.`);
  }

  /** A joined call failed. What it had written cannot be undone alone, so nothing here may be kept. */
  callFailed(name: string, cause: unknown): void {
    const fix = "or give that method { nested: 'savepoint' }.";
    if (cause instanceof Rollback)
      this.doom(
        `the \`rollbackIf\` of ${name} held. Give this call a \`rollbackIf\` too, ${fix}`,
        cause.result,
      );
    else {
      this.doom(`${name} failed and the error was caught. Let it through, ${fix}`, cause);
      this.#conflicted = this.isDueToConflict(cause);
    }
  }

  /** From now on, nothing here may be kept. */
  doom(why: string, cause?: unknown): void {
    this.#doom ??= aborted(this.name, why, cause);
  }

  /** Whether failing with this error comes down to a serialization failure or a deadlock. */
  isDueToConflict(error: unknown): boolean {
    return this.#conflicted || this.#conflictErrors.includes(error) || isConflict(error);
  }

  /** The method has returned. Throws if its work must not be kept. */
  end(): void {
    (this.parent ?? this).checkKept(this.name);
    this.#state = 'ending';
    if (this.#doom) throw this.#doom;
    if (!this.#unfinished.size) return;
    throw aborted(
      this.name,
      'it returned while a nested transactional call was halfway through. Await that call.',
    );
  }

  fail(): void {
    this.#state = 'failed';
  }

  /** A savepoint failed with `error` and is rolled back, along with whatever else went over the connection. */
  rolledBack(error: unknown): void {
    if (this.isDueToConflict(error)) this.parent!.#conflictErrors.push(error);
    if (this.#usesOutside() === this.#usesOutsideAtStart) return;
    this.#doomAncestors(
      `the savepoint of ${this.name} took concurrent work down with it. Await the savepoint first.`,
    );
  }

  /** A savepoint failed with `error` and could not be rolled back, so only the whole transaction can be. */
  lost(error: unknown, undoError: unknown): void {
    const conflicted = this.isDueToConflict(error); // MySQL drops all savepoints at a deadlock.
    const why = `the savepoint of ${this.name} could not be undone. See \`cause\`.`;
    this.#doomAncestors(why, conflicted ? error : undoError, conflicted);
  }

  #doomAncestors(why: string, cause?: unknown, conflicted = false): void {
    for (let scope = this.parent; scope; scope = scope.parent) {
      scope.doom(why, cause);
      scope.#conflicted ||= conflicted;
    }
  }
}
