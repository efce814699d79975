export * from './container.js';
export { instanceOf, keepsInstanceOf, showing } from './providers.js';
