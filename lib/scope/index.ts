export { scoped } from './scoped.js';
export { skippable, type Skippable } from './skippable.js';
export type { ScopedDecorator, ScopedGroupHandle, ScopedHandle } from './types.js';
