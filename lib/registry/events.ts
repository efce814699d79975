import { EventEmitter } from 'eventemitter3';
import { contextOf } from '../chain/index.js';
import type { Subject } from '../target/index.js';
import { apply, isPromise, processWide, thenWithExtras, type Fn } from '../util/index.js';
import { emit, listening, type EventMap } from './emit.js';

/**
 * Tells of every change to the registry, and of every call of a target that has decorators.
 *
 * @example
 * events.on('return', ({ context, ms }) => histogram.record(ms, { method: context.name }));
 */
export const events: EventEmitter<EventMap> = processWide('events', new EventEmitter<EventMap>());

// Taken once, so that these can be targets too without reporting their own reports.
const listenerCount = events.listenerCount.bind(events);

if (!listening.emit) {
  listening.emit = (events.emit as Fn).bind(events);
  // A new listener switches `watch` on, so that a call without one reads a single field.
  for (const method of ['on', 'once', 'addListener'] as const) {
    const add: Fn = events[method];
    events[method] = (...args) => {
      listening.watch = watch;
      return apply(add, events, args);
    };
  }
}

/** Calls `run` between a `call` event and a `return` or `throw` event. Switches itself off when no one listens. */
function watch(subject: Subject, run: Fn, receiver: unknown, args: readonly unknown[]): unknown {
  const context = contextOf(subject, receiver);
  const hasCallListener = listenerCount('call') > 0;
  if (hasCallListener) emit('call', { context, args: [...args] });
  const hasThrowListener = listenerCount('throw') > 0;
  if (!hasThrowListener && !listenerCount('return')) {
    if (!hasCallListener) listening.watch = undefined;
    return apply(run, receiver, args);
  }

  const start = performance.now();
  function returned(result: unknown): unknown {
    emit('return', { context, result, ms: performance.now() - start });
    return result;
  }
  const threw = (error: unknown): void => emit('throw', { context, error, ms: performance.now() - start });

  let result: unknown;
  try {
    result = apply(run, receiver, args);
  } catch (error) {
    threw(error);
    throw error;
  }
  if (!isPromise(result)) return returned(result);
  // Watching a promise marks it as handled. Without a `throw` listener, the caller gets a new one.
  if (!hasThrowListener) return thenWithExtras(result, returned);
  result.then(returned, threw);
  return result;
}
