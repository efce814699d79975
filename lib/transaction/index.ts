export type {
  Adapter,
  BeginOptions,
  Isolation,
  TransactionOutcome,
  Supports,
  SyncAdapter,
} from './adapter.js';
export { adapters } from './adapters/index.js';
export type { PrismaOptions } from './adapters/prisma.js';
export type { TransactionalOptions } from './options.js';
export { transactions, type Transactions, type TransactionsOptions } from './transactions.js';
