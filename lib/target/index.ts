export * from './async.js';
export type * from './group-types.js';
export * from './map.js';
export * from './methods-of.js';
export * from './ordinary.js';
export * from './parse.js';
export * from './target.js';
export type * from './types.js';
