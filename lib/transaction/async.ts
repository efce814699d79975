import { setImmediate as nextLoop, setTimeout as sleep } from 'node:timers/promises';
import { inThisFlow } from '../util/index.js';
import type { Adapter } from './adapter.js';
import { Attempt } from './attempt.js';
import { hasCode, invalid, noSecondConnection } from './errors.js';
import { startHooks, type Host, type Runner, type Work } from './runner.js';
import { runSavepoint } from './savepoint.js';
import type { Call } from './scope.js';
import { checkNoTurn, holdsTurn, takeTurn } from './turns.js';

/** Milliseconds before a retry: 5 to 10 at first, doubling up to a second. Random, so that rivals fall out of step. */
const backoff = (failures: number): number => Math.min(5 * 2 ** failures, 500) * (1 + Math.random());

/** Whether nothing of the attempt was kept, and only a rival transaction was to blame. */
const mayRetry = ({ scope, outcome, options }: Attempt, error: unknown): boolean =>
  outcome === 'rolled back' &&
  !options.report?.hasCommittedPart &&
  !hasCode(error, 'TRANSACTION_UNKNOWN') &&
  Boolean(scope?.isDueToConflict(error));

/** Runs transactional calls on an asynchronous driver. */
export function asyncRunner(adapter: Adapter<unknown>, host: Host): Runner {
  const { bareClient } = adapter;

  async function runInTurn(connection: object, attempt: Attempt, work: Work): Promise<unknown> {
    if (holdsTurn(connection)) throw noSecondConnection(attempt.options.name);
    const passTurn = await takeTurn(connection, () => {
      const scope = host.currentCall()?.scope;
      return scope !== undefined && scope.isOpen && scope.root === attempt.scope;
    });
    try {
      await nextLoop(); // A query that has got past `current()` must reach the connection before BEGIN does.
      return await attempt.run(work);
    } finally {
      const held = attempt.options.report?.held;
      if (held) void held.then(passTurn, passTurn);
      else passTurn();
    }
  }

  async function runHooks({ scope, outcome, options, lateError }: Attempt): Promise<void> {
    if (lateError) await host.report('the driver failed after it had committed', lateError);
    if (!scope) return;
    for (const hook of startHooks(host, scope, outcome, options.report?.hasCommittedPart)) await hook;
  }

  return {
    async transaction(settings, caller, work) {
      if (caller?.scope.isOpen && adapter.poolSize === 1) throw noSecondConnection(settings.name);
      for (let failures = 0; ; failures++) {
        const attempt = new Attempt(adapter, settings);
        try {
          return await (bareClient ? runInTurn(bareClient, attempt, work) : attempt.run(work));
        } catch (error) {
          if (failures === settings.retry || !mayRetry(attempt, error)) throw error;
        } finally {
          await runHooks(attempt);
        }
        await sleep(backoff(failures));
      }
    },

    async savepoint(settings, caller, work) {
      if (!adapter.execute && !adapter.savepoint)
        throw invalid(settings.name, "a savepoint needs the adapter's execute(). Add it, or use 'join'.");
      const { scope } = caller;
      scope.checkEntry(settings);
      const turn = scope.queue.then(inThisFlow(() => runSavepoint(adapter, settings, caller, work)));
      scope.queue = turn.catch(() => {});
      return turn;
    },

    async join(settings, caller, work) {
      const { scope } = caller;
      scope.checkEntry(settings);
      const call: Call = { scope, caller, running: true };
      try {
        const result = await work(call);
        scope.checkKept(settings.name);
        return result;
      } catch (error) {
        scope.callFailed(settings.name, error);
        throw error;
      } finally {
        scope.finish(call);
      }
    },

    checkQuery(scope) {
      if (!scope && bareClient) checkNoTurn('current()', bareClient);
    },
  };
}
