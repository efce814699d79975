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

export { after } from './helpers/after.js';
export { around } from './helpers/around.js';
export { before } from './helpers/before.js';
export { mapArgs } from './helpers/map-args.js';
export { mapResult } from './helpers/map-result.js';
export { onError } from './helpers/on-error.js';
export { when } from './helpers/when.js';

export { facade, type FacadeOptions } from './attach/facade.js';
export { through, type ThroughOptions } from './attach/through.js';
export { use } from './attach/use.js';
export { wrap, type WrapOptions } from './attach/wrap.js';

export type {
  Conditional,
  Context,
  Decorator,
  DecoratorAt,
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
  UseDecorator,
  UseHalfDecorator,
  Waits,
  Wrapper,
} from './types.js';
