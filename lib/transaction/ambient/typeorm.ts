// Every query of TypeORM that has no query runner asks its DataSource for one.

import { symbolNamed } from '../../util/index.js';
import { useFrame, type Frame } from '../flow.js';
import { checkNoTurn } from '../turns.js';
import { frameToJoin, join, originalOf, override, type Hook, type Joined } from './hooks.js';
import { isPastAmbient } from './past.js';

/** The transaction's runner, for code that takes it for its own. It cannot end the transaction, or release it. */
function borrowRunner(dataSource: any, borrower: Frame): object {
  const runner = (useFrame(borrower) as any).queryRunner;
  const joined: Joined[] = [];
  /** Whether its own transaction is over, or was refused. Callers then expect none to be active. */
  let isIdle = false;
  let manager: unknown;

  /** A runner may be passed on to a nested call, or out of its transaction's flow. */
  function frame(): Frame {
    const now = frameToJoin(dataSource);
    return now?.call.scope.root === borrower.call.scope.root ? now : borrower;
  }

  function begin(level?: string): void {
    isIdle = !joined.length;
    joined.push(join(frame(), "TypeORM's own transaction", level));
    isIdle = false;
  }

  function end(how: keyof Joined): void {
    if (isIdle) return;
    if (!joined.length) begin(); // It found a transaction active, so a rollback is meant for that.
    isIdle = joined.length === 1;
    joined.pop()![how]();
  }

  const own = {
    isReleased: false,
    get isTransactionActive(): boolean {
      return !isIdle;
    },
    get manager(): unknown {
      return (manager ??= dataSource.createEntityManager(borrowed));
    },
    query: async (...args: unknown[]) => (useFrame(frame()), runner.query(...args)),
    stream: async (...args: unknown[]) => (useFrame(frame()), runner.stream(...args)),
    startTransaction: async (level?: string) => begin(level),
    commitTransaction: async () => end('commit'),
    rollbackTransaction: async () => end('rollBack'),
    release: async () => void (own.isReleased = true),
    async [symbolNamed('asyncDispose')]() {
      while (joined.length) end('commit');
      await own.release();
    },
  };
  // Writes pass through, since subscribers read `data` from the runner itself.
  const borrowed: object = new Proxy(runner, {
    get: (_, key) => Reflect.get(Object.hasOwn(own, key) ? own : runner, key),
  });
  return borrowed;
}

export const joinTypeorm: Hook = (dataSource) => {
  const original = originalOf(dataSource, 'createQueryRunner');
  function createQueryRunner(this: unknown, ...args: unknown[]): unknown {
    const frame = frameToJoin(dataSource);
    if (frame) return borrowRunner(dataSource, frame);
    if (!isPastAmbient()) checkNoTurn('a query of TypeORM', dataSource);
    return original.apply(this, args);
  }
  return override(dataSource, { createQueryRunner });
};
