import { adapters } from 'decorator-registry/transaction';
import { conformance } from '../../transaction/conformance.ts';
import { locks } from './faults/sqlite.ts';

export function sqliteConformance(name, Database) {
  function open(file) {
    const db = new Database(file);
    return {
      adapter: adapters.sqlite(db),
      query: (client, sql) => (sql.startsWith('SELECT') ? client.prepare(sql).all() : void client.exec(sql)),
      aborting: 'INSERT OR ROLLBACK INTO items VALUES (1)',
      breaking: 'ROLLBACK',
      close: () => db.close(),
    };
  }
  conformance(name, () => open(':memory:'), { sync: true, hasOptions: true });
  locks(name, open, Database, true);
}
