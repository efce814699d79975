import { adapters } from 'decorator-registry/transaction';
import { conformance } from '../../transaction/conformance.ts';

export function sqliteConformance(name, Database) {
  function open() {
    const db = new Database(':memory:');
    return {
      adapter: adapters.sqlite(db),
      query: (client, sql) => (sql.startsWith('SELECT') ? client.prepare(sql).all() : void client.exec(sql)),
      aborting: 'INSERT OR ROLLBACK INTO items VALUES (1)',
      breaking: 'ROLLBACK',
      close: () => db.close(),
    };
  }
  conformance(name, open, { sync: true, hasOptions: true });
}
