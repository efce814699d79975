// What the hooks on an ORM's instance, or on a pool, share.

import { processWide } from '../../seams/index.js';
import type { Fn } from '../../util/index.js';
import { ISOLATIONS } from '../adapter.js';
import { frameOn, useFrame, type Frame } from '../flow.js';
import type { Call } from '../scope.js';
import { isPastAmbient } from './past.js';

/** Hooks an ORM's instance, and gives the function that leaves it as it was. */
export type Hook = (orm: any) => () => void;

const holds = processWide('ambient hooks', {
  joining: new WeakMap<object, { count: number; unhook: () => void }>(),
  reporting: new WeakMap<object, { count: number; unhook: () => void }>(),
});

/** An ORM is hooked once, however many adapters and open transactions need that, and until the last lets go. */
export function hold(orm: object, joins: boolean, hook: Hook): () => void {
  const hooked = joins ? holds.joining : holds.reporting;
  const held = hooked.get(orm) ?? { count: 0, unhook: hook(orm) };
  hooked.set(orm, held);
  held.count++;
  return () => {
    if (--held.count) return;
    hooked.delete(orm);
    held.unhook();
  };
}

/** The method as it would be with no hook of ours, also if its class is patched later. */
export function originalOf(orm: any, key: string): Fn {
  if (Object.hasOwn(orm, key)) return orm[key];
  return function (this: unknown, ...args: unknown[]): unknown {
    return Object.getPrototypeOf(orm)[key].apply(this, args);
  };
}

/** Gives the object properties of its own. One that another library has wrapped meanwhile is not taken back. */
export function override(object: any, members: Record<string, unknown>): () => void {
  const before = Object.getOwnPropertyDescriptors(object);
  const entries = Object.entries(members);
  for (const [key, value] of entries)
    Object.defineProperty(object, key, { value, writable: true, configurable: true });
  return () => {
    for (const [key, value] of entries) {
      if (object[key] !== value) continue;
      if (Object.hasOwn(before, key)) Object.defineProperty(object, key, before[key]!);
      else delete object[key];
    }
  };
}

export const joinsIn = ({ backend: { adapter } }: Frame): boolean => !adapter.sync && adapter.ambient!.joins;

/** The call whose transaction this flow's queries on the ORM are to join. */
export function frameToJoin(orm: object): Frame | undefined {
  const frame = isPastAmbient() ? undefined : frameOn(orm);
  return frame && joinsIn(frame) ? frame : undefined;
}

/** A transaction of the ORM's own, as a joined call of ours. */
export interface Joined {
  commit(): void;
  rollBack(cause?: unknown): void;
}

/** `level` is the isolation level as SQL. One that is not known here, such as `SNAPSHOT`, counts as the strictest. */
export function join(frame: Frame, name: string, level: string | undefined): Joined {
  const { scope } = frame.call;
  const needsLevel = level && frame.backend.adapter.supports?.isolation !== 'always serializable';
  const isolation = needsLevel
    ? (ISOLATIONS.find((each) => each === level.toLowerCase()) ?? 'serializable')
    : undefined;
  scope.checkEntry({ name, isolation, readOnly: false });
  const call: Call = { scope, caller: frame.call, running: true };
  useFrame({ ...frame, call });
  return {
    commit() {
      scope.finish(call);
      scope.checkOpen();
    },
    rollBack(cause) {
      scope.finish(call);
      const fix = "Let its error through, or use run() with { nested: 'savepoint' } in its place.";
      scope.doom(`${name} had joined it, and was rolled back. ${fix}`, cause);
    },
  };
}
