import { EventEmitter } from 'eventemitter3';
import { contextOf, type Context } from '../chain/index.js';
import { processWide } from '../seams/index.js';
import type { Subject } from '../target/index.js';
import { apply, inThisFlow, invoke, isPromise, type Fn } from '../util/index.js';
import { emit, listening, type EventMap } from './emit.js';

/**
 * Tells of every change to the registry, and of every call of a target that has decorators.
 *
 * @example
 * events.on('return', ({ context, ms }) => histogram.record(ms, { method: context.name }));
 */
export const events: EventEmitter<EventMap> = processWide('events', new EventEmitter<EventMap>());

// Taken once, so that it can be a target too without reporting its own reports.
const listenerCount = events.listenerCount.bind(events);

/** Which call events have a listener. It is kept up to date, so that a call need not ask. */
const wanted = { call: false, return: false, throw: false };

function countListeners(): void {
  for (const name of ['call', 'return', 'throw'] as const) wanted[name] = listenerCount(name) > 0;
  listening.watch = wanted.call || wanted.return || wanted.throw ? watch : undefined;
}

if (!listening.emit) {
  const emitNow = (events.emit as Fn).bind(events);
  // A listener only observes: what it throws is logged, and spoils neither the change nor the call.
  listening.emit = (name, ...event) => {
    try {
      emitNow(name, ...event);
    } catch (error) {
      console.error(`decorator-registry: a '${name}' listener threw`, error);
    }
  };
  for (const method of [
    'on',
    'once',
    'addListener',
    'off',
    'removeListener',
    'removeAllListeners',
  ] as const) {
    const change: Fn = events[method];
    events[method] = (...args: unknown[]) => {
      apply(change, events, args);
      countListeners();
      return events;
    };
  }
}

/** Calls `run` between a `call` event and a `return` or `throw` event. */
function watch(subject: Subject, run: Fn, receiver: unknown, args: readonly unknown[]): unknown {
  const context = contextOf(subject, receiver);
  if (wanted.call) emit('call', { context, args: [...args] });
  return wanted.return || wanted.throw ? timed(context, run, args) : invoke(run, receiver, args);
}

function timed(context: Context<unknown>, run: Fn, args: readonly unknown[]): unknown {
  const clock = performance; // In Node, reading that global is a call.
  const start = clock.now();
  function returned(result: unknown): unknown {
    emit('return', { context, result, ms: clock.now() - start });
    return result;
  }
  const threw = (error: unknown): void => emit('throw', { context, error, ms: clock.now() - start });

  let result: unknown;
  try {
    result = invoke(run, context.instance, args);
  } catch (error) {
    threw(error);
    throw error;
  }
  if (!isPromise(result)) return returned(result);
  // This marks the promise as handled. A new one for the caller could reject unheard, and end the process.
  result.then(inThisFlow(returned), inThisFlow(threw));
  return result;
}
