export * from './container.js';
export { showing } from './implementations.js';
export { instanceOf, keepsInstanceOf } from './providers.js';
