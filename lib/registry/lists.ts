import { subjectOf, TargetMap, type Subject, type Target } from '../target/index.js';
import { noteChange, obtain, processWide, warnOfOlderRelease } from '../util/index.js';
import type { Entry } from './entry.js';

/** The decorators of one target. */
export interface List {
  readonly target: Target;
  readonly subject: Subject;
  /** In the order in which they were set. The array is replaced, never changed. */
  readonly entries: readonly Entry[];
}

/** A list as this file sees it. */
interface StoredList extends List {
  entries: readonly Entry[];
  onChange: (() => void) | undefined;
  ref: WeakRef<List> | undefined;
}

const { lists, inUse } = processWide('registry', {
  lists: new TargetMap<StoredList>(),
  /** The lists that have had a decorator or an install. It keeps no owner alive. */
  inUse: new Set<WeakRef<List>>(),
});

const collected = new FinalizationRegistry<WeakRef<List>>((ref) => inUse.delete(ref));

export const findList = (target: Target): List | undefined => lists.get(target);

export const hasLists = (holder: object): boolean => lists.hasHolder(holder);

/** The target's list, which is empty at first. */
export const listAt = (target: Target): List =>
  obtain(lists, target, () => {
    warnOfOlderRelease();
    return { target, subject: subjectOf(target), entries: [], onChange: undefined, ref: undefined };
  });

export const listsInUse = (): List[] => [...inUse].flatMap((ref) => ref.deref() ?? []);

/** Puts a list at the end of `listsInUse()`. */
function markInUse(list: StoredList): void {
  if (!list.ref) collected.register(list, (list.ref = new WeakRef(list)));
  inUse.delete(list.ref);
  inUse.add(list.ref);
}

/** Names the one listener that is told of each change to a list, before any event fires. */
export function onChange(list: List, listener: () => void): void {
  const stored = list as StoredList;
  stored.onChange = listener;
  if (!stored.ref) markInUse(stored);
}

/** The one way in which a list changes. */
export function replaceEntries(list: List, entries: readonly Entry[]): void {
  const stored = list as StoredList;
  if (!stored.entries.length) markInUse(stored);
  stored.entries = entries;
  noteChange(list.target.holder);
  stored.onChange?.();
}
