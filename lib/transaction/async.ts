import type { Adapter } from './adapter.js';
import { aborted, invalid, SWALLOWED } from './errors.js';
import { Scope, type Call } from './scope.js';
import type { Runner, Work } from './transactions.js';

/** Runs transactional calls on an asynchronous driver. */
export function asyncRunner(adapter: Adapter<unknown>): Runner {
  /** After an error, Postgres refuses every statement, and answers a COMMIT with a rollback that drivers overlook. */
  async function executeOrAbort(scope: Scope, sql: string): Promise<void> {
    try {
      await adapter.execute?.(scope.tx, sql);
    } catch (error) {
      throw aborted(scope.name, SWALLOWED, error);
    }
  }

  async function runTransaction(scope: Scope, work: Work): Promise<unknown> {
    try {
      const result = await work({ scope, caller: undefined, running: true });
      scope.end();
      if (!adapter.checksCommit) await executeOrAbort(scope, 'SELECT 1');
      return result;
    } catch (error) {
      scope.fail();
      throw error;
    }
  }

  async function runSavepoint(name: string, caller: Call, work: Work): Promise<unknown> {
    const parent = caller.scope;
    parent.checkOpen();
    const scope = new Scope(name, parent.tx, parent);
    const call: Call = { scope, caller, running: true };
    // Once the parent is over, the connection may be someone else's: not one more statement goes to it.
    const execute = async (verb: string): Promise<unknown> =>
      parent.isOpen && adapter.execute!(scope.tx, `${verb} ${scope.savepoint}`);

    await execute('SAVEPOINT');
    try {
      parent.checkOpen();
      const result = await work(call);
      scope.end();
      if (parent.isOpen) await executeOrAbort(scope, `RELEASE SAVEPOINT ${scope.savepoint}`);
      parent.checkKept(name);
      parent.hooks.push(...scope.hooks);
      return result;
    } catch (error) {
      scope.fail();
      try {
        await execute('ROLLBACK TO SAVEPOINT');
        await execute('RELEASE SAVEPOINT');
        scope.rolledBack();
      } catch (cause) {
        scope.lost(cause);
      }
      throw error;
    } finally {
      parent.finish(call);
    }
  }

  return {
    async transaction(name, _caller, work, runHook) {
      let scope: Scope | undefined;
      let outcome: Promise<unknown> | undefined;
      try {
        await adapter.transaction((tx) => (outcome = runTransaction((scope = new Scope(name, tx)), work)));
      } catch (error) {
        scope?.fail();
        await outcome?.catch(() => {});
        for (const hook of scope?.hooksAfter('rolled back') ?? []) await runHook(hook);
        await outcome; // The method's own error comes first, even if the rollback failed too.
        throw error;
      }
      if (!scope)
        throw invalid(name, "the adapter's transaction() never ran its work. Make it call and await that.");
      const result = await outcome;
      for (const hook of scope.hooksAfter('committed')) await runHook(hook);
      return result;
    },

    async savepoint(name, caller, work) {
      if (!adapter.execute)
        throw invalid(name, "a savepoint needs the adapter's execute(). Add it, or use 'join'.");
      const turn = caller.scope.queue.then(() => runSavepoint(name, caller, work));
      caller.scope.queue = turn.catch(() => {});
      return turn;
    },

    async join(name, caller, work) {
      const { scope } = caller;
      scope.checkOpen();
      const call: Call = { scope, caller, running: true };
      try {
        const result = await work(call);
        scope.checkKept(name);
        return result;
      } catch (error) {
        scope.doom(name, error);
        throw error;
      } finally {
        scope.finish(call);
      }
    },
  };
}
