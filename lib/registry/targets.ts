import type { DecoratorInfo } from '../types.js';
import { obtain } from '../util/maps.js';
import { classOf, symbolNamed, type Fn } from '../util/reflect.js';
import { fail } from './errors.js';
import { subjectOf } from './locate.js';
import { state, type Entry, type Part, type Patch, type Place, type Target } from './state.js';

const MAX_DECORATORS = 1000;

const collected = new FinalizationRegistry<WeakRef<Target>>((ref) => state.listed.delete(ref));

export const findTarget = ({ holder, key, part }: Place): Target | undefined =>
  state.targets.get(holder)?.[part].get(key);

export function targetAt(place: Place): Target {
  const { holder, key, part } = place;
  const tables = obtain(state.targets, holder, () => ({ value: new Map(), get: new Map(), set: new Map() }));
  return obtain(tables[part], key, () => ({
    holder,
    key,
    part,
    subject: subjectOf(place),
    entries: [],
    patches: [],
    revision: 0,
    claims: 0,
  }));
}

export type Property = Partial<Record<Part, Fn>> & { configurable?: boolean };

export const ownProperty = ({ holder, key }: Place): Property | undefined =>
  Object.getOwnPropertyDescriptor(holder, key);

/** Tells the declarations that wait to learn their holder, if they are this place's, where they are. */
export function announce(place: Place): Place {
  const { holder, part } = place;
  const metadata = Object.getOwnPropertyDescriptor(classOf(holder) ?? holder, symbolNamed('metadata'));
  for (const clue of [ownProperty(place)?.[part], metadata?.value]) {
    state.waiting.get(clue)?.forEach((arrive) => arrive(holder));
  }
  return place;
}

export const listedTargets = (): Target[] => [...state.listed].flatMap((ref) => ref.deref() ?? []);

/** The one way in which a target changes. Chains are composed again at the next call. */
export function update(target: Target, entries: readonly Entry[], patches = target.patches): void {
  if (entries.length > MAX_DECORATORS) {
    const problem = `over ${MAX_DECORATORS} decorators. Is set() in a request handler? Set once, or give a name.`;
    fail('TOO_MANY_DECORATORS', target.subject.name, problem);
  }
  for (const patch of target.patches) patch.target = patch.run = undefined;
  if (patches !== target.patches) {
    // New ends make new links, so every factory runs again.
    for (const each of [target, ...patches]) each.end = undefined;
    target.claims = 0;
  }
  for (const patch of patches) [patch.target, patch.run] = [target, undefined];
  target.entries = entries;
  target.patches = patches;
  target.revision++;

  if (!target.ref) collected.register(target, (target.ref = new WeakRef(target)));
  if (entries.length || patches.length) state.listed.add(target.ref);
  else state.listed.delete(target.ref);
}

/** The patch that runs an entry: the one it was declared with, else the outermost. */
export function patchOf({ patches }: Target, { declared }: Entry): Patch | undefined {
  return declared && patches.includes(declared.patch) ? declared.patch : patches.at(-1);
}

/** A target's entries, innermost first. */
export function ordered(target: Target): Entry[] {
  const level = (entry: Entry): number => target.patches.indexOf(patchOf(target, entry)!);
  return [...target.entries].sort((a, b) => level(a) - level(b) || a.priority - b.priority);
}

export const infoOf = ({ name, priority }: Entry): DecoratorInfo => ({ name, priority });

export const listOf = (target: Target): DecoratorInfo[] => ordered(target).map(infoOf).reverse();
