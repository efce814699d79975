export { traced, type TracedOptions } from './traced.js';
export type { Tracer } from './tracer.js';
