export * from './decorate.js';
export * from './decorator.js';
export * from './explain.js';
export * from './handle.js';
export * from './registry.js';
export type * from './types.js';
