export * from './compose.js';
export * from './context.js';
export * from './marks.js';
export * from './reference.js';
export * from './shared.js';
export type * from './types.js';
