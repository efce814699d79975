export { ValidationError, type Issue } from './error.js';
export { validate, validateResult, type Schema } from './validate.js';
