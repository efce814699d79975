export { scoped } from './scoped.js';
export { skippable, type Skippable } from './skippable.js';
export type { ScopedDecorator, ScopedHandle } from './types.js';
