import type { DecoratorError } from '../index.js';
import { aborted, closed } from './errors.js';

export type Hook = () => unknown;

/** What became of a transaction's work. */
export type Outcome = 'committed' | 'rolled back' | 'unknown';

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
  readonly tx: unknown;
  readonly parent: Scope | undefined;
  readonly hooks: Hook[] = [];
  /** Of the whole transaction, with the scope in which each was added. */
  readonly #endHooks: [hook: (outcome: Outcome) => unknown, scope: Scope][];
  /** Savepoints share a connection, and so take turns. */
  queue: Promise<unknown> = Promise.resolve();

  #state: 'open' | 'ending' | 'failed' = 'open';
  #doom: DecoratorError | undefined;
  #uses = 0;
  /** Nested calls that have used the database and not returned yet. */
  readonly #unfinished = new Set<Call>();
  readonly #usesOutsideAtStart: number;

  constructor(name: string, tx: unknown, parent?: Scope) {
    this.name = name;
    this.tx = tx;
    this.parent = parent;
    this.#endHooks = parent ? parent.#endHooks : [];
    this.#usesOutsideAtStart = this.#usesOutside();
  }

  get isOpen(): boolean {
    return this.#state === 'open' && (this.parent?.isOpen ?? true);
  }

  get #hasFailed(): boolean {
    return this.#state === 'failed' || (this.parent ? this.parent.#hasFailed : false);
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

  /** The transaction, for a call that is about to query. */
  use(call: Call): unknown {
    this.#engage(call);
    this.#uses++;
    return this.tx;
  }

  addHook(call: Call, hook: Hook): void {
    this.#engage(call);
    this.hooks.push(hook);
  }

  addEndHook(call: Call, hook: (outcome: Outcome) => unknown): void {
    this.#engage(call);
    this.#endHooks.push([hook, this]);
  }

  /** The hooks to run now that the transaction has ended, in order. */
  hooksAfter(outcome: Outcome): Hook[] {
    const ends = this.#endHooks.map(
      ([hook, scope]) =>
        () =>
          hook(scope.#hasFailed ? 'rolled back' : outcome),
    );
    return outcome === 'committed' ? [...ends, ...this.hooks] : ends;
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
    if (this.#hasFailed) throw aborted(name, `${this.name} failed before it returned. Await it there.`);
  }

  /** A joined call failed. What it had written cannot be undone alone, so nothing here may be kept. */
  doom(name: string, cause: unknown): void {
    const why = `${name} failed and the error was caught. Let it through, or give that method { nested: 'savepoint' }.`;
    this.#doom ??= aborted(this.name, why, cause);
  }

  /** The method has returned. Throws if its work must not be kept. */
  end(): void {
    this.parent?.checkKept(this.name);
    this.#state = 'ending';
    if (this.#doom) throw this.#doom;
    if (this.#unfinished.size) {
      throw aborted(
        this.name,
        'it returned while a nested transactional call was halfway through. Await that call.',
      );
    }
  }

  fail(): void {
    this.#state = 'failed';
  }

  /** A savepoint has been rolled back, and with it whatever else went over the connection meanwhile. */
  rolledBack(): void {
    if (this.#usesOutside() === this.#usesOutsideAtStart) return;
    const why = `the savepoint of ${this.name} took concurrent work down with it. Await the savepoint first.`;
    this.#doomAncestors(why);
  }

  /** A savepoint could not be rolled back, so only the whole transaction can be. */
  lost(cause: unknown): void {
    this.#doomAncestors(`the savepoint of ${this.name} could not be undone. See \`cause\`.`, cause);
  }

  #doomAncestors(why: string, cause?: unknown): void {
    for (let scope = this.parent; scope; scope = scope.parent)
      scope.#doom ??= aborted(scope.name, why, cause);
  }
}
