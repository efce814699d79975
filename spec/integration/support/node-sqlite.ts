import { DatabaseSync } from 'node:sqlite';
import { sqliteConformance } from './sqlite.ts';

sqliteConformance('node:sqlite', DatabaseSync);
