export { container, type Container } from './registry/container.js';
export { decorate } from './registry/decorate.js';
export {
  decorator,
  type Handle,
  type Registry,
  type SetOptions,
  type TargetInfo,
} from './registry/decorator.js';
export { DecoratorError, type ErrorCode } from './registry/errors.js';
export { events, type EventMap } from './registry/events.js';
export { shared } from './registry/shared.js';



export type {
  Conditional,
  Context,
  Decorator,
  DecoratorInfo,
  Factory,
  GivesArgs,
  GivesResult,
  Helper,
  Kind,
  MiddlewareContext,
  MiddlewareFunction,
  PlainFactory,
  Subject,
  Waits,
  Wrapper,
} from './types.js';
