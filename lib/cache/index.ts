export { cache, type Cache, type CacheOptions } from './cache.js';
export type { Store } from './client.js';
