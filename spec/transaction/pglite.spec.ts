import { PGlite } from '@electric-sql/pglite';
import { conformance } from './conformance.ts';

// An adapter of one's own. PGlite has one connection, so `nested: 'new'` would wait for ever.
function open() {
  const pglite = new PGlite();
  return {
    adapter: {
      client: pglite,
      transaction: (work) => pglite.transaction(work),
      execute: (tx, sql) => tx.exec(sql),
    },
    query: (client, sql) => client.query(sql).then(({ rows }) => rows),
    aborting: 'SELECT 1 / 0',
    close: () => pglite.close(),
  };
}

conformance('PGlite', open, { pooled: false });
