import type { EventMap } from './events.js';
import type { Fn } from '../util/reflect.js';
import { state } from './state.js';

/** A listener only observes: what it throws is logged, and spoils neither the change nor the call. */
export function emit<Name extends keyof EventMap>(name: Name, ...args: EventMap[Name]): void {
  try {
    // A bundle that never imports `events` has no listeners, and so needs no emitter.
    (state.events?.emit as Fn | undefined)?.call(state.events, name, ...args);
  } catch (error) {
    console.error(`decorator-registry: a '${name}' listener threw`, error);
  }
}
