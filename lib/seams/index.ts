export * from './modules.js';
export * from './scopes.js';
export * from './transactions.js';
export * from './views.js';
