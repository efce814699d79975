import type { Dialect, Query } from './dialect.js';

/**
 * After an error, PostgreSQL refuses every statement, and answers a COMMIT with a rollback that drivers overlook.
 * It gets no mark, since a savepoint would keep a method from running its own `SET TRANSACTION`.
 */
export function postgresql(query: Query): Dialect {
  return {
    prepare: async (readOnly) => void (readOnly && (await query('SET TRANSACTION READ ONLY'))),
    check: async () => void (await query('SELECT 1')),
  };
}
