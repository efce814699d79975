import { DecoratorError } from '../index.js';
import { isPromise, isThenable } from '../util/promises.js';
import type { SyncAdapter } from './adapter.js';
import { aborted, invalid, SWALLOWED } from './errors.js';
import { Scope, type Call, type Outcome } from './scope.js';
import type { Runner, Work } from './transactions.js';

export const asyncInSync = (name: string): DecoratorError =>
  new DecoratorError(
    'ASYNC_IN_SYNC_TRANSACTION',
    `${name}: the method is async, and what it wrote after an await would escape the transaction. Make it sync, and await outside it.`,
  );

/** Runs transactional calls on a synchronous driver. */
export function syncRunner(adapter: SyncAdapter<unknown>): Runner {
  const { client } = adapter;
  const executeAll = (...statements: string[]): void =>
    statements.forEach((sql) => adapter.execute(client, sql));

  function checkAlive({ name }: Scope): void {
    if (adapter.isOpen?.(client) === false) throw aborted(name, SWALLOWED);
  }

  function run(name: string, work: Work, call: Call): unknown {
    const result = work(call);
    if (!isThenable(result)) return result;
    if (isPromise(result)) result.catch(() => {}); // It is bound to fail, and no one will wait for it.
    throw asyncInSync(name);
  }

  function runScope(call: Call, work: Work, keep: string, undo: string[]): unknown {
    const { scope } = call;
    try {
      const result = run(scope.name, work, call);
      checkAlive(scope);
      scope.end();
      executeAll(keep);
      return result;
    } catch (error) {
      scope.fail();
      try {
        executeAll(...undo);
      } catch (cause) {
        scope.lost(cause);
      }
      throw error;
    }
  }

  return {
    checkAlive,

    transaction(name, caller, work, runHook) {
      if (caller?.scope.isOpen) {
        throw invalid(
          name,
          "a sync database has one connection, so none for { nested: 'new' }. Use 'savepoint'.",
        );
      }
      executeAll('BEGIN');
      const scope = new Scope(name, client);
      let outcome: Outcome = 'rolled back';
      try {
        const result = runScope({ scope, caller: undefined, running: true }, work, 'COMMIT', ['ROLLBACK']);
        outcome = 'committed';
        return result;
      } finally {
        for (const hook of scope.hooksAfter(outcome)) void runHook(hook);
      }
    },

    savepoint(name, caller, work) {
      const parent = caller.scope;
      parent.checkOpen();
      checkAlive(parent);
      const scope = new Scope(name, client, parent);
      const release = `RELEASE SAVEPOINT ${scope.savepoint}`;
      executeAll(`SAVEPOINT ${scope.savepoint}`);
      // A sync call is over before its caller goes on, so it never counts as running.
      const call = { scope, caller, running: false };
      const result = runScope(call, work, release, [`ROLLBACK TO SAVEPOINT ${scope.savepoint}`, release]);
      parent.hooks.push(...scope.hooks);
      return result;
    },

    join(name, caller, work) {
      caller.scope.checkOpen();
      try {
        return run(name, work, caller);
      } catch (error) {
        caller.scope.doom(name, error);
        throw error;
      }
    },
  };
}
