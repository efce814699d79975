import { EventEmitter } from 'eventemitter3';
import type { Context, DecoratorInfo, Subject } from '../types.js';
import { isPromise } from '../util/promises.js';
import type { Fn } from '../util/reflect.js';
import { contextOf } from './chain.js';
import { emit } from './emit.js';
import { state } from './state.js';

/** Each event, with what its listeners get. */
export interface EventMap {
  set: [event: { target: Subject; decorator: DecoratorInfo }];
  forget: [event: { target: Subject; decorator: DecoratorInfo }];
  install: [event: { target: Subject }];
  uninstall: [event: { target: Subject }];
  flush: [];
  call: [event: { context: Context<unknown>; args: unknown[] }];
  return: [event: { context: Context<unknown>; result: unknown; ms: number }];
  throw: [event: { context: Context<unknown>; error: unknown; ms: number }];
}

export type Events = EventEmitter<EventMap>;

const CALL_EVENTS = ['call', 'return', 'throw'] as const;

/** An emitter that switches `watch` on when it gets a listener, so that an unwatched call reads one field. */
function createEvents(): Events {
  const emitter: Events = new EventEmitter();
  for (const method of ['on', 'once', 'addListener'] as const) {
    const add: Fn = emitter[method];
    emitter[method] = (...args) => {
      state.watch = watch;
      return add.apply(emitter, args);
    };
  }
  return emitter;
}

/**
 * Tells of every change to the registry, and of every call of a target that has decorators.
 *
 * @example
 * events.on('return', ({ context, ms }) => histogram.record(ms, { method: context.name }));
 */
export const events: Events = (state.events ??= createEvents());

/** Calls `run` between a `call` event and a `return` or `throw` event. Switches itself off when no one listens. */
function watch(subject: Subject | undefined, run: Fn, receiver: unknown, args: readonly unknown[]): unknown {
  if (!CALL_EVENTS.some((name) => events.listenerCount(name))) state.watch = undefined;
  if (!state.watch || !subject) return Reflect.apply(run, receiver, args);

  const context = contextOf(subject, receiver);
  emit('call', { context, args: [...args] });
  const start = performance.now();
  const returned = (result: unknown): void =>
    emit('return', { context, result, ms: performance.now() - start });
  const threw = (error: unknown): void => emit('throw', { context, error, ms: performance.now() - start });

  let result: unknown;
  try {
    result = Reflect.apply(run, receiver, args);
  } catch (error) {
    threw(error);
    throw error;
  }
  if (isPromise(result)) result.then(returned, threw);
  else returned(result);
  return result;
}
