import type { Adapter, BeginOptions } from './adapter.js';
import { swallowed } from './errors.js';
import type { Work } from './runner.js';
import { Scope, type Call } from './scope.js';

/** A savepoint that has been set. */
interface Savepoint {
  readonly tx: unknown;
  keep(): Promise<unknown>;
  undo(): Promise<unknown>;
}

async function setBySql(adapter: Adapter<unknown>, { tx, savepoint, parent }: Scope): Promise<Savepoint> {
  const execute = async (verb: string): Promise<unknown> =>
    parent!.isOpen && adapter.execute!(tx, `${verb} ${savepoint}`);
  await execute('SAVEPOINT');
  const keep = (): Promise<unknown> => execute('RELEASE SAVEPOINT');
  return { tx, keep, undo: () => execute('ROLLBACK TO SAVEPOINT').then(keep) };
}

/** The driver's callback stays pending until `keep` or `undo` settles it. */
function setByDriver(adapter: Adapter<unknown>, scope: Scope): Promise<Savepoint> {
  return new Promise((onSet, onFailure) => {
    const wait = (tx: unknown): Promise<void> =>
      new Promise((resolve, reject) => {
        async function keep(): Promise<void> {
          await adapter.execute?.(tx, 'SELECT 1'); // Fails if the method has swallowed an error.
          resolve();
          await ended;
        }
        async function undo(): Promise<void> {
          const signal = new Error('Roll back to the savepoint.');
          reject(signal);
          await ended.catch((error: unknown) => error === signal || Promise.reject(error));
        }
        onSet({ tx, keep, undo });
      });
    const ended = (async () => adapter.savepoint!(scope.tx, wait))();
    ended.catch(onFailure);
  });
}

/**
 * Runs a method in a savepoint, on an asynchronous driver.
 * Once the parent is over, the connection may be someone else's: not one more statement goes to it.
 */
export async function runSavepoint(
  adapter: Adapter<unknown>,
  options: BeginOptions,
  caller: Call,
  work: Work,
): Promise<unknown> {
  const parent = caller.scope;
  parent.checkOpen();
  const scope = new Scope(options, parent.tx, parent);
  const call: Call = { scope, caller, running: true };
  const savepoint = await (adapter.savepoint ? setByDriver : setBySql)(adapter, scope);
  scope.tx = savepoint.tx;
  const stopReaders = scope.root.options.report?.readers.mark();

  function onNotKept(error: unknown): void {
    // A schema change on MySQL commits the savepoint's work, and leaves no savepoint to release.
    if (!scope.root.options.report?.hasCommittedPart) throw swallowed(scope.name, error);
  }

  try {
    parent.checkOpen();
    const result = await work(call);
    scope.end();
    stopReaders?.(false);
    if (parent.isOpen) await savepoint.keep().catch(onNotKept);
    parent.checkKept(scope.name);
    parent.commitHooks.push(...scope.commitHooks);
    return result;
  } catch (error) {
    scope.fail();
    stopReaders?.(true);
    try {
      if (parent.isOpen) await savepoint.undo();
      scope.rolledBack(error);
    } catch (undoError) {
      scope.lost(error, undoError);
    }
    throw error;
  } finally {
    parent.finish(call);
  }
}
