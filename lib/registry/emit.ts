// Apart from the emitter, so that a bundle that never imports `events` needs none.

import type { Context } from '../chain/index.js';
import { processWide } from '../seams/index.js';
import type { Subject } from '../target/index.js';
import type { Fn } from '../util/index.js';
import type { DecoratorInfo } from './entry.js';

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

/** Runs a call and fires its events. */
export type Watch = (subject: Subject, run: Fn, receiver: unknown, args: readonly unknown[]) => unknown;

interface Listening {
  /** There once `events` has been loaded. */
  emit: ((name: keyof EventMap, ...event: object[]) => void) | undefined;
  /** There only while a call event may have a listener. */
  watch: Watch | undefined;
}

/** events.ts writes this. */
export const listening = processWide<Listening>('listening', { emit: undefined, watch: undefined });

export function emit<Name extends keyof EventMap>(name: Name, ...event: EventMap[Name]): void {
  listening.emit?.(name, ...event);
}
