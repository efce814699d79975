export * from './global.js';
export * from './modules.js';
export * from './node.js';
export * from './scopes.js';
export * from './transactions.js';
export * from './views.js';
