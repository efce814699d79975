// Every query of Sequelize goes through its instance's `query`.

import { isFunction, type Fn } from '../../util/index.js';
import { useFrame, type Frame } from '../flow.js';
import { checkNoTurn } from '../turns.js';
import { frameToJoin, join, originalOf, override, type Hook, type Joined } from './hooks.js';
import { isPastAmbient } from './past.js';

/** Where Sequelize looks for a transaction that a query does not name. `Sequelize.useCLS()` sets it. */
export const namespaceOf = ({ _cls: namespace }: any): any => namespace;

const isIn = (transaction: any, root: unknown): boolean =>
  Boolean(transaction) && (transaction === root || isIn(transaction.parent, root));

/** The open transaction, for code that takes it for its own, and so commits it or rolls it back. */
function borrowTransaction(parent: any, joined: Joined): object {
  const ending = (finished: string, end: () => void) => async (): Promise<void> => {
    if (Object.hasOwn(borrowed, 'finished'))
      throw new Error(`This transaction has been finished with state: ${borrowed.finished}`);
    borrowed.finished = finished;
    end();
  };
  const members = {
    parent,
    commit: ending('commit', joined.commit),
    rollback: ending('rollback', joined.rollBack),
  };
  const borrowed: any = Object.create(parent, Object.getOwnPropertyDescriptors(members));
  return borrowed;
}

async function joinTransaction(
  frame: Frame,
  level: string | undefined,
  callback: Fn | undefined,
): Promise<unknown> {
  const joined = join(frame, "Sequelize's own transaction", level);
  const { tx } = frame.call.scope;
  if (!callback) return borrowTransaction(tx, joined);
  try {
    const result = await callback(tx);
    joined.commit();
    return result;
  } catch (error) {
    joined.rollBack(error);
    throw error;
  }
}

/** Models give their hooks the transaction in their class's namespace. That of the real class is every instance's. */
function classWithNamespace(sequelize: any): unknown {
  const Real = sequelize.constructor;
  const namespace = {
    get: (key: string): unknown => frameToJoin(sequelize)?.call.scope.tx ?? namespaceOf(Real)?.get(key),
    set: (key: string, value: unknown): unknown => namespaceOf(Real)?.set(key, value),
  };
  return Object.defineProperties(class extends Real {}, {
    name: { value: Real.name },
    _cls: { value: namespace },
  });
}

export const joinSequelize: Hook = (sequelize) => {
  const query = originalOf(sequelize, 'query');
  const transaction = originalOf(sequelize, 'transaction');

  function checkConnection(named: unknown): void {
    if (!named && !isPastAmbient()) checkNoTurn('a query of Sequelize', sequelize);
  }

  return override(sequelize, {
    constructor: classWithNamespace(sequelize),

    async query(sql: unknown, options?: any) {
      const frame = frameToJoin(sequelize);
      const named = options?.transaction;
      if (frame && named === undefined)
        return query.call(this, sql, { ...options, transaction: useFrame(frame) });
      if (frame && isIn(named, frame.call.scope.tx)) useFrame(frame);
      checkConnection(named);
      return query.call(this, sql, options);
    },

    async transaction(first?: any, second?: Fn) {
      const [options, callback] = isFunction(first) ? [undefined, first] : [first, second];
      const frame = frameToJoin(sequelize);
      if (frame && options?.transaction === undefined)
        return joinTransaction(frame, options?.isolationLevel, callback);
      checkConnection(options?.transaction);
      if (!isPastAmbient() || !callback) return transaction.call(this, options, callback);
      // Under `Sequelize.useCLS()`, our own transaction would follow a flow into `outside()`.
      return transaction.call(this, options, (tx: unknown) => {
        namespaceOf(sequelize.constructor)?.set('transaction', undefined);
        return callback(tx);
      });
    },
  });
};
