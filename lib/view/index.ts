export * from './facade.js';
export * from './through.js';
export * from './wrap.js';
