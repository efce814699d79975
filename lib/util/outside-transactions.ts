import { processWide } from './global.js';

/** Calls `work` outside the transactions of every database. */
type Exit = <T>(work: () => T) => T;

/** Empty unless the program has loaded `decorator-registry/transaction`. */
const known = processWide<{ exit?: Exit }>('transaction exit', {});

export function provideTransactionExit(exit: Exit): void {
  known.exit ??= exit;
}

export const outsideTransactions: Exit = (work) => (known.exit ? known.exit(work) : work());
