export type { Adapter, SyncAdapter } from './adapter.js';
export { adapters } from './adapters.js';
export {
  transactions,
  type Transactions,
  type TransactionalOptions,
  type TransactionsOptions,
} from './transactions.js';
