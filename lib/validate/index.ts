export { ValidationError, type Issue } from './error.js';
export type { Schema } from './schema.js';
export { validateResult } from './validate-result.js';
export { validate } from './validate.js';
