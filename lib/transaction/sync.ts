import { isPromise, isThenable } from '../util/index.js';
import type { TransactionOutcome, SyncAdapter } from './adapter.js';
import { asyncInSync, noSecondConnection, swallowed } from './errors.js';
import { startHooks, type Host, type Runner, type Work } from './runner.js';
import { Scope, type Call } from './scope.js';

function runMethod(name: string, work: Work, call: Call): unknown {
  const result = work(call);
  if (!isThenable(result)) return result;
  if (isPromise(result)) result.catch(() => {}); // It is bound to fail, and no one will wait for it.
  throw asyncInSync(name);
}

/** Runs transactional calls on a synchronous driver. */
export function syncRunner(adapter: SyncAdapter<unknown>, host: Host): Runner {
  const { client } = adapter;
  const execute = (sql: string): unknown => adapter.execute(client, sql);

  /** The clean-up after the last transaction, until it has worked. Meanwhile the connection is not handed out. */
  let cleanUp: (() => void) | undefined;

  function finishCleanUp(): void {
    cleanUp?.();
    cleanUp = undefined;
  }

  function rollBack(): void {
    try {
      execute('ROLLBACK');
    } catch (error) {
      // Unless the transaction is still open, the database had only rolled back by itself.
      if (adapter.isOpen?.(client)) throw error;
    }
  }

  function checkAlive({ name }: Scope): void {
    if (adapter.isOpen?.(client) === false) throw swallowed(name);
  }

  function runScope(call: Call, work: Work, keep: string): unknown {
    const { scope } = call;
    try {
      const result = runMethod(scope.name, work, call);
      checkAlive(scope);
      scope.end();
      execute(keep);
      return result;
    } catch (error) {
      scope.fail();
      throw error;
    }
  }

  return {
    transaction({ name, isolation, readOnly }, caller, work) {
      if (caller?.scope.isOpen) throw noSecondConnection(name);
      finishCleanUp();
      const scope = new Scope({ name, isolation, readOnly }, client);
      const restore = adapter.begin ? adapter.begin(client, scope.options) : void execute('BEGIN');
      let outcome: TransactionOutcome = 'rolled back';
      try {
        const result = runScope({ scope, caller: undefined, running: true }, work, 'COMMIT');
        outcome = 'committed';
        return result;
      } finally {
        cleanUp = () => {
          if (outcome !== 'committed') rollBack();
          restore?.();
        };
        try {
          finishCleanUp();
        } catch {
          // The method's own result or error comes first. The next use of the connection tries again.
        }
        Array.from(startHooks(host, scope, outcome)); // All start at once, since a sync call cannot wait.
      }
    },

    savepoint(settings, caller, work) {
      const parent = caller.scope;
      parent.checkEntry(settings);
      checkAlive(parent);
      const scope = new Scope(settings, client, parent);
      const release = `RELEASE SAVEPOINT ${scope.savepoint}`;
      execute(`SAVEPOINT ${scope.savepoint}`);
      try {
        // A sync call is over before its caller goes on, so it never counts as running.
        const result = runScope({ scope, caller, running: false }, work, release);
        parent.commitHooks.push(...scope.commitHooks);
        return result;
      } catch (error) {
        try {
          execute(`ROLLBACK TO SAVEPOINT ${scope.savepoint}`);
          execute(release);
        } catch (undoError) {
          scope.lost(error, undoError);
        }
        throw error;
      }
    },

    join(settings, caller, work) {
      caller.scope.checkEntry(settings);
      try {
        return runMethod(settings.name, work, caller);
      } catch (error) {
        caller.scope.callFailed(settings.name, error);
        throw error;
      }
    },

    checkQuery: (scope) => (scope ? checkAlive(scope) : finishCleanUp()),
  };
}
