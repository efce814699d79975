// Decorators in generic and loosely typed code. Compiled in standard and in legacy syntax.

import {
  around,
  before,
  decorator,
  mapArgs,
  mapResult,
  shared,
  use,
  when,
  wrap,
  type Context,
  type Decorator,
  type Factory,
  type Handle,
} from 'decorator-registry';
import { Person } from './tools.js';

declare const untyped: any;
declare const flag: boolean;
const names = decorator([Person, 'makeFullName']);
const log = before(() => {});

names.set(untyped).set(flag ? log : (next) => next);
export const taken: Parameters<typeof names.set>[0] = log;
export const handles: Handle<Decorator>[] = [names, decorator([Person, 'load'])];
export const legacy: [MethodDecorator, ClassDecorator] = [use(log), use(log)];

export function addTo<F>(handle: Handle<F>, each: F) {
  handle.set(each);
}
export function add<F extends Decorator>(each: F) {
  names.set(each).set(when(() => true, each));
}
export function logOn<A extends unknown[], R>(
  handle: Handle<Factory<A, R, unknown>>,
  each: Factory<A, R, unknown>,
) {
  handle
    .set(log)
    .set(when(() => true, log))
    .set(when(() => true, each));
  handle
    .set(
      (next) =>
        (...args) =>
          next(...args),
    )
    .set(around((args, next) => next(args)));
}
export const viewOf = <T extends { run(): void }>(object: T): T =>
  wrap(object, (next, { instance }) => (instance.run(), next));

// A wrapper's result may be narrower than the method's.
declare class Loose {
  status(): { mode: 'on' | 'off' };
  sometimesAsync(): string | Promise<string>;
  anything(): unknown;
}
decorator([Loose, 'status']).set(around((_args, _next) => ({ mode: 'on' })));
decorator([Loose, 'sometimesAsync']).set(around(async (args, next) => next(args)));
decorator([Loose, 'anything']).set(around(async (args, next) => next(args)));

// A generic middleware gives a generic decorator.
const audited = around(<A extends unknown[], R>(args: A, next: (args: A) => R) => next(args));
audited((count: number) => count, untyped)(1).toFixed();
// @ts-expect-error it has kept the method's parameters
audited((count: number) => count, untyped)('1');

const Logged = <D extends Decorator[]>(...others: D) => use(log, ...others);

@use(untyped)
export class Service<T> {
  @Logged(log)
  @use(untyped)
  @use(around((_args, _next) => 'on'), shared((_next) => () => 'on'))
  @use(
    when(
      () => true,
      mapResult(() => 'on'),
    ),
    when(
      () => true,
      mapArgs((args) => args),
    ),
  )
  status(_: T): 'on' {
    return 'on';
  }
}

export function classWith<Receiver>(hook: (args: unknown[], context: Context<Receiver | object>) => void) {
  class Made {
    @use(before(hook))
    run() {}
  }
  return new Made();
}
