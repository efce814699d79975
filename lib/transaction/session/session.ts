import { AsyncLocalStorage } from 'node:async_hooks';
import { read } from '../../util/index.js';
import type { TransactionOutcome, Report } from '../adapter.js';
import { closed, swallowed } from '../errors.js';
import { isRefusal, isTimeout } from '../failures.js';
import type { Dialect, Query, Send } from './dialect.js';
import { Readers, type Stop } from './readers.js';

/** The session, around what it and its driver send. The method's statements have none. */
const sender = new AsyncLocalStorage<Session | undefined>();

const END = /^\s*(?:(commit)|rollback)(?:\s+(?:work|transaction))?\s*;?\s*$/i;
const BEGIN = /^\s*(?:begin|start transaction)\b/i;

/**
 * Sees the statements of one transaction, and so knows how it ended. Drivers do not say: they hide a lost COMMIT
 * behind the error of their ROLLBACK, and a lost ROLLBACK behind the error of the method.
 */
export class Session implements Report {
  outcome: TransactionOutcome | undefined;
  held: Promise<unknown> | undefined;
  /** Whether the connection is known to be outside a transaction, with its own settings. If not, close or hold it. */
  isClean = false;
  hasTimedOut = false;
  commitError: unknown;
  readonly readers: Readers;

  readonly #name: string;
  readonly #isInProcess: boolean;
  #dialect: Dialect | undefined;
  #query: Query | undefined;
  /** Once set, the method's statements get this error, since they would land outside the transaction. */
  #refusal: (() => unknown) | undefined;
  readonly #pending = new Set<Promise<unknown>>();
  #late: Promise<unknown>[] | undefined;
  #commit: Promise<unknown> | undefined;
  #rollback: { answer: unknown } | undefined;
  #mayCommit = false;
  #hasMethodCommitted = false;
  /** Whether the ORM has begun another transaction after this one, as for a `save()` in a listener. */
  #isSuperseded = false;

  constructor(name: string, isInProcess: boolean) {
    this.#name = name;
    this.readers = new Readers(name);
    this.#isInProcess = isInProcess;
  }

  get hasCommittedPart(): boolean {
    return this.#hasMethodCommitted || Boolean(this.#dialect?.hasCommittedPart);
  }

  get isClosed(): boolean {
    return Boolean(this.#refusal);
  }

  /** Runs code of the driver or of this package, whose statements are not the method's. */
  asDriver(send: Send): Promise<unknown> {
    return sender.run(this, async () => await send()); // A lazy query starts at the `await`.
  }

  /** Runs the method, from within the driver's code. */
  asMethod(method: () => Promise<unknown>): Promise<unknown> {
    return sender.run(undefined, method);
  }

  /** The driver has begun. */
  open(makeDialect: (query: Query) => Dialect, query: Query): Dialect {
    this.#query = (sql) => this.asDriver(() => query(sql));
    return (this.#dialect = makeDialect(this.#query));
  }

  /** Refuses the method's statements from now on. */
  close(error?: unknown): void {
    this.#refusal ??= () => error ?? closed(this.#name);
  }

  /** For a statement that cannot pass through `watch`: throws if that would refuse it. */
  checkOpen(): void {
    if (this.#refusal && sender.getStore() !== this) throw this.#refusal();
  }

  /** For a cursor or a stream. One that the driver opens is its own affair. */
  onMethodEnd(stop: Stop): void {
    if (sender.getStore() !== this) this.readers.add(stop);
  }

  /** Waits for the method's statements that are on their way. */
  drain(): Promise<unknown> {
    return Promise.allSettled(this.#pending);
  }

  /** Throws unless the transaction can commit. A statement that nobody waits for may still spoil it meanwhile. */
  async check(askDatabase: boolean): Promise<void> {
    this.#late = [];
    try {
      if (askDatabase) await this.#dialect!.check();
      this.close();
      await Promise.all(this.#late);
      this.#mayCommit = true;
    } catch (error) {
      throw swallowed(this.#name, error);
    }
  }

  /** An adapter passes every statement on the connection through here. */
  async watch(sql: string, send: Send): Promise<unknown> {
    try {
      const isOwn = sender.getStore() === this || this.#isDueEnd(sql);
      return await (isOwn ? this.#watchDriver(sql, send) : this.#watchMethod(sql, send));
    } catch (error) {
      this.hasTimedOut ||= isTimeout(error);
      throw error;
    }
  }

  /** Under zone.js, a driver's callbacks lose their async flow. But the end that is due can only be the driver's. */
  #isDueEnd(sql: string): boolean {
    const end = !this.outcome && END.exec(sql);
    return Boolean(end && (end[1] ? this.#mayCommit : this.readers.hasMethodFailed));
  }

  #watchDriver(sql: string, send: Send): PromiseLike<unknown> {
    this.#isSuperseded ||= this.isClean && this.outcome !== undefined && BEGIN.test(sql);
    const end = END.exec(sql);
    if (!end || this.#isSuperseded) return send();
    // Sent once: after a failure, a second COMMIT would succeed with nothing to commit.
    return end[1] ? (this.#commit ??= this.#sendCommit(send)) : this.#sendRollback(send);
  }

  #watchMethod(sql: string, send: Send): Promise<unknown> {
    const end = END.exec(sql);
    if (this.#refusal) throw this.#refusal();
    if (end && !end[1]) return this.#sendRollback(send);
    const answer = this.#sendForMethod(sql, send, Boolean(end));
    this.#pending.add(answer);
    this.#late?.push(answer);
    return answer.finally(() => this.#pending.delete(answer));
  }

  async #sendForMethod(sql: string, send: Send, commits: boolean): Promise<unknown> {
    // What an ORM's listeners send in the midst of a statement must not wait in line behind it.
    const sendInLine = this.#isInProcess ? () => this.asDriver(send) : send;
    const answer = await (this.#dialect?.watch?.(sql, sendInLine) ?? send());
    if (commits) {
      this.#hasMethodCommitted = true;
      await this.#dialect?.restore?.(); // The driver may take this for the end, and release the connection.
    }
    return answer;
  }

  async #sendCommit(send: Send): Promise<unknown> {
    this.close();
    this.isClean = false;
    this.outcome = 'unknown';
    let answer: unknown;
    try {
      answer = await send();
    } catch (error) {
      this.commitError = error;
      if (this.#isInProcess || isRefusal(error)) {
        // SQLite keeps the transaction open. If it has none, an ORM's listener may have thrown after the commit.
        const [{ status }] = await Promise.allSettled([this.#query?.('ROLLBACK')]);
        if (status === 'fulfilled' || isRefusal(error)) this.outcome = 'rolled back';
      }
      throw error;
    }
    this.outcome = answer && read(answer, 'command') === 'ROLLBACK' ? 'rolled back' : 'committed';
    await this.#restore();
    return answer;
  }

  /** Once it has worked it is not sent again, since SQLite would refuse that, and the driver lose track. */
  async #sendRollback(send: Send): Promise<unknown> {
    this.close();
    this.isClean = false;
    this.outcome ??= 'rolled back';
    this.#rollback ??= { answer: await send() };
    await this.#restore();
    return this.#rollback.answer;
  }

  async #restore(): Promise<void> {
    await this.#dialect?.restore?.();
    this.isClean = true;
  }
}
