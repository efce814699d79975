import { DatabaseSync } from 'node:sqlite';
import { preparedStatements } from './prepared.ts';

preparedStatements(DatabaseSync);
