// Which transactional call an async flow belongs to, for each database.

import { AsyncLocalStorage } from 'node:async_hooks';
import { warnOnce, type Listener } from '../errors/index.js';
import { processWide, transactionSeam } from '../seams/index.js';
import type { Backend, Host } from './runner.js';
import type { Call, Ending } from './scope.js';

/** A flow's call on one database, and its calls on the others. */
export interface Frame {
  readonly flow: Flow;
  readonly backend: Backend;
  readonly call: Call;
  /** Tells those who watch this flow that it has used the call's transaction. */
  readonly onUse: (() => void) | undefined;
  readonly next: Frame | undefined;
}

/** One for all databases: before Node 24, each storage in use slows every `await` of the process. */
const frames = processWide('transaction frames', new AsyncLocalStorage<Frame | undefined>());

transactionSeam.current ??= {
  open() {
    const open: Ending[] = [];
    for (let frame = frames.getStore(); frame; frame = frame.next) {
      const { root } = frame.call.scope;
      if (root.isOpen) open.push((root.ending ??= endingOn(frame.flow)));
    }
    return open;
  },
  watch(onUse, run) {
    const frame = frames.getStore();
    return frame ? frames.run(watched(frame, onUse), run) : run();
  },
  outside: (run) => (frames.getStore() ? frames.run(undefined, run) : run()),
};

function endingOn(host: Host): Ending {
  const start = (work: () => unknown): Promise<void> => host.runHook("a cache's removal", work);
  const waiting: (() => unknown)[] = [];
  let hasEnded = false;
  return {
    whenEnded: (work) => void (hasEnded ? start(work) : waiting.push(work)),
    run() {
      hasEnded = true;
      return Promise.all(waiting.splice(0).map(start));
    },
  };
}

function watched(frame: Frame, onUse: () => void): Frame {
  const tellBoth = (): void => (frame.onUse?.(), onUse());
  return { ...frame, onUse: tellBoth, next: frame.next && watched(frame.next, onUse) };
}

function without(flow: Flow, frame: Frame | undefined): Frame | undefined {
  if (!frame) return undefined;
  return frame.flow === flow ? frame.next : { ...frame, next: without(flow, frame.next) };
}

/** This async flow's innermost call on an ORM, whichever `transactions()` made it. */
export function frameOn(orm: object): Frame | undefined {
  let frame = frames.getStore();
  while (frame && (frame.backend.adapter.sync || frame.backend.adapter.ambient?.orm !== orm))
    frame = frame.next;
  return frame;
}

/** The frame's transaction, for a query. */
export function useFrame({ call, backend, onUse }: Frame): unknown {
  const tx = call.scope.use(call);
  backend.runner.checkQuery(call.scope);
  onUse?.();
  return tx;
}

/** Follows the calls of one `transactions()` through every `await`, and runs its hooks outside them. */
export class Flow implements Host {
  hasWarned = false;
  readonly #onError: ((error: unknown) => void) | undefined;
  readonly #listener: Listener | undefined;

  constructor(onError: ((error: unknown) => void) | undefined) {
    this.#onError = onError;
    this.#listener = onError && {
      told: new Set(),
      code: 'TRANSACTION_MISMATCH',
      report: (error) => this.outside(() => this.report('onError failed', error)),
    };
  }

  frame(): Frame | undefined {
    let frame = frames.getStore();
    while (frame && frame.flow !== this) frame = frame.next;
    return frame;
  }

  currentCall(): Call | undefined {
    return this.frame()?.call;
  }

  /** Calls `run`, so that all the async work that it starts belongs to `call`. */
  enter(call: Call, backend: Backend, run: () => unknown): unknown {
    const outer = this.frame();
    const onUse = outer?.call.scope.root === call.scope.root ? outer.onUse : undefined;
    return frames.run({ flow: this, backend, call, onUse, next: without(this, frames.getStore()) }, run);
  }

  outside<T>(run: () => T): T {
    return frames.run(without(this, frames.getStore()), run);
  }

  /**
   * The hook, to be run later in the async context of now, such as a request's or a span's. Its transactions are
   * those of the time when it runs, since one on another database may have ended by then.
   */
  bind<Args extends unknown[]>(hook: (...args: Args) => unknown): (...args: Args) => unknown {
    const inContext = AsyncLocalStorage.snapshot();
    return (...args) => {
      const frame = frames.getStore();
      return inContext(() => frames.run(frame, hook, ...args));
    };
  }

  runHook(what: string, hook: () => unknown): Promise<void> {
    const run = async (): Promise<void> => void (await this.outside(hook));
    return run().catch((error: unknown) => this.report(`${what} failed`, error));
  }

  warn(subject: string, problem: string): void {
    this.hasWarned = true;
    warnOnce(subject, problem, this.#listener);
  }

  async report(what: string, error: unknown): Promise<void> {
    const log = (thrown: unknown): void => console.error(`decorator-registry: ${what}`, thrown);
    await Promise.reject(error).catch(this.#onError).catch(log);
  }
}
