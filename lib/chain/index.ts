export * from './compose.js';
export * from './context.js';
export type * from './effects.js';
export * from './marks.js';
export type * from './mistakes.js';
export * from './reference.js';
export * from './shared.js';
export type * from './types.js';
