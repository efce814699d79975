import { DatabaseSync } from 'node:sqlite';
import { sqliteConformance } from './sync-sqlite.ts';

/** As it is before Node 22.16, without `isTransaction`. */
function OlderDatabase(...args) {
  const db = new DatabaseSync(...args);
  return Object.fromEntries(['exec', 'prepare', 'close'].map((key) => [key, db[key].bind(db)]));
}

sqliteConformance('node:sqlite', DatabaseSync);
sqliteConformance('node:sqlite without isTransaction', OlderDatabase);
