export * from './use.js';
export type * from './types.js';
