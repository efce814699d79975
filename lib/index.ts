export {
  decorate,
  decorator,
  explain,
  type Explanation,
  type GroupHandle,
  type Handle,
  type Registry,
  type Step,
  type TargetInfo,
} from './api/index.js';
export {
  shared,
  type Conditional,
  type Context,
  type Decorator,
  type DecoratorAt,
  type Factory,
  type GivesArgs,
  type GivesResult,
  type Helper,
  type Observer,
  type PlainFactory,
  type Waits,
  type Wrapper,
} from './chain/index.js';
export { container, type Container } from './container/index.js';
export {
  after,
  around,
  before,
  during,
  guard,
  locked,
  mapArgs,
  mapResult,
  onError,
  when,
  type MiddlewareContext,
  type MiddlewareFunction,
} from './helpers/index.js';
export { events, type DecoratorInfo, type EventMap, type SetOptions } from './registry/index.js';
export {
  methodsOf,
  type Kind,
  type Member,
  type MethodsOfOptions,
  type MethodTarget,
  type Subject,
} from './target/index.js';
export { use, type UseDecorator, type UseHalfDecorator } from './use/index.js';
export { DecoratorError, type ErrorCode } from './errors/index.js';
export type { Outcome } from './util/index.js';
export {
  facade,
  through,
  wrap,
  type FacadeOptions,
  type ThroughOptions,
  type WrapOptions,
} from './view/index.js';
