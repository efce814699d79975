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
export type { AmbientOptions } from './ambient/index.js';
export type { TransactionalOptions } from './options.js';
export { transactions } from './transactions.js';
export type { ConnectableTransactions, Transactions, TransactionsOptions } from './types.js';
