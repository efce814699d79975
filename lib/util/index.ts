export * from './collections.js';
export * from './extras.js';
export * from './outcome.js';
export * from './promises.js';
export * from './reflect.js';
export * from './text.js';
