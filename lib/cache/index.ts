export { cache, type Cache } from './cache.js';
export { evicts } from './evicts.js';
export type { CacheOptions, CacheTransactions } from './options.js';
export type { CacheStats } from './settings.js';
export type { Store } from './store/keyv.js';
