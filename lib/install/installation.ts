import type { Link } from '../chain/index.js';
import { byPriority, onChange, type Entry, type List } from '../registry/index.js';
import { ownFunction, type Target } from '../target/index.js';
import { findProperty, noteChange, obtain, processWide, type Fn } from '../util/index.js';
import { Cover } from './cover.js';
import type { Gate, Patch } from './patch.js';
import { patchIn, putPatch, removeIdlePatches } from './property.js';

/**
 * Runs the scoped decorators of the current async flow around a chain. A call may come through several such
 * gates of one target, and `depth` tells them apart: it is higher for one further out.
 */
export interface ScopeGate {
  (chain: Link, depth: number): Fn;
  /** For where `decorate()` calls the method: from here on, gates do not repeat what that of `decorate()` has run. */
  exit(method: Fn): Fn;
}

const installations = processWide('installations', new WeakMap<List, Installation>());

export const findInstallation = (list: List): Installation | undefined => installations.get(list);

export const installationOf = (list: List): Installation =>
  obtain(installations, list, () => new Installation(list));

/** The patches of one target. It tells each what to run, and does so again whenever the target's list changes. */
export class Installation {
  readonly list: List;
  readonly target: Target;
  /** Grows with every install and uninstall. */
  version = 0;
  /** Whether `@use` installed it, which makes the install part of the class. */
  isDeclared = false;
  scopeGate: ScopeGate | undefined;

  /** Innermost first. Empty unless installed; more than one only where `@use` surrounds a foreign wrapper. */
  #patches: Patch[] = [];
  /** The last one that was put into the property, which the next install reuses. */
  #last: Patch | undefined;
  /** What `@use` declared runs in the patch that it was written on. All else runs in the outermost. */
  #declaredIn: WeakMap<Entry, Patch> | undefined;
  /** The depth of each patch that serves scopes. */
  #depths: WeakMap<Patch, number> | undefined;
  #nextDepth = 0;
  /** How many handles that are not yet disposed asked for the present install. */
  #holds = 0;
  #cover: Cover | undefined;

  constructor(list: List) {
    this.list = list;
    this.target = list.target;
    onChange(list, () => this.#configure(this.#patches));
  }

  get isInstalled(): boolean {
    return this.#patches.length > 0;
  }

  /** Whether the owner has no method of its own under the patch. */
  get isInherited(): boolean {
    return this.#patches[0]?.isInherited ?? false;
  }

  get isHeld(): boolean {
    return this.#holds > 0;
  }

  /** Whether the install is surely gone from the property. An unknown function there may be a wrapper around it. */
  get isOverwritten(): boolean {
    const outermost = this.#patches.at(-1);
    if (!outermost) return false;
    const { holder, key, field } = this.target;
    const current = ownFunction(this.target);
    const inherited = findProperty(Object.getPrototypeOf(holder), key)?.[field];
    return !current || current === outermost.original || current === inherited;
  }

  /** The list's entries in the order of a call, innermost first. */
  ordered(): Entry[] {
    if (!this.isInstalled) return byPriority(this.list.entries);
    return this.#patches.flatMap((patch) => byPriority(this.#entriesIn(patch)));
  }

  /** The first half of `install()`: the patch to start, put into the property. There is none if all is in place. */
  put(): Patch | undefined {
    if (!this.isInstalled || this.isOverwritten) return putPatch(this.target, this.#last);
    const ours = patchIn(this.target);
    if (ours && (this.#patches.includes(ours) || this.#covered.includes(ours))) return undefined;
    if (ours && !this.#cover?.has(ours)) return ours;
    // Another library's function is there, or a scope's patch on one.
    // No spy can be older than a `@use`, so that one is sure to be wrapped.
    if (this.isDeclared || !this.list.entries.some((entry) => entry.isLocked)) return undefined;
    return (this.#cover ??= new Cover()).put(this.target);
  }

  /** The second half, which cannot fail. */
  start(patch: Patch): void {
    this.#cover?.noteInstall(patch, this.#patches);
    this.#replace([patch]);
  }

  /** Installs through a patch that `@use` has returned, and that runs these entries. */
  declare(patch: Patch, entries: readonly Entry[]): void {
    for (const entry of entries) (this.#declaredIn ??= new WeakMap()).set(entry, patch);
    this.isDeclared = true;
    patch.target = this.target;
    this.#replace([...new Set([...this.#patches, patch])].sort((a, b) => a.order - b.order));
  }

  /** Returns whether it was installed. */
  uninstall(): boolean {
    const { isInstalled } = this;
    if (isInstalled) this.#replace([]);
    removeIdlePatches(this.target);
    return isInstalled;
  }

  /** Keeps the present install from going with another handle's disposal. Returns the function that lets go. */
  hold(): () => void {
    const { version } = this;
    this.#holds++;
    return () => void (version === this.version && this.#holds--);
  }

  /** The first half of serving scopes, which needs a patch in the property, but no install. */
  putForScopes(): Patch {
    const ours = patchIn(this.target);
    if (ours) return ours;
    if (!this.isInstalled || this.isOverwritten)
      return putPatch(this.target, this.#patches.at(-1) ?? this.#last);
    // As a cover, since `install()` has to take it for one if there is a lock by then.
    return (this.#cover ??= new Cover()).put(this.target);
  }

  serveScopes(patch: Patch, gatesFor: (list: List) => ScopeGate): void {
    if (this.#depths?.has(patch)) return;
    this.scopeGate ??= gatesFor(this.list);
    this.#last = patch;
    // The installed patch too, for references to it that were taken before something covered it.
    for (const each of new Set([...this.#patches.slice(-1), patch])) this.#addScopeGate(each);
    this.#configure([...this.#patches, patch]);
    noteChange(this.target.holder);
  }

  get #covered(): readonly Patch[] {
    return this.#cover?.covered ?? [];
  }

  #addScopeGate(patch: Patch): void {
    this.#depths ??= new WeakMap();
    if (!this.#depths.has(patch)) this.#depths.set(patch, this.#nextDepth++);
  }

  #replace(patches: Patch[]): void {
    const old = this.#patches;
    const outermost = patches.at(-1);
    this.#patches = patches;
    this.#last = outermost ?? this.#last;
    this.#holds = 0;
    this.version++;
    if (outermost && this.scopeGate) this.#addScopeGate(outermost);
    this.#configure([...old, ...patches], true);
    noteChange(this.target.holder);
  }

  #entriesIn(patch: Patch): readonly Entry[] {
    if (this.#covered.includes(patch)) return this.list.entries;
    return this.list.entries.filter((entry) => {
      const declaredIn = this.#declaredIn?.get(entry);
      return patch === (declaredIn && this.#patches.includes(declaredIn) ? declaredIn : this.#patches.at(-1));
    });
  }

  #gatesOf(patch: Patch): Gate[] {
    const gates = this.#covered.includes(patch) ? [this.#cover!.gateFor(patch)] : [];
    const depth = this.#depths?.get(patch);
    if (depth !== undefined) gates.push((chain) => this.scopeGate!(chain, depth));
    return gates;
  }

  #configure(patches: readonly Patch[], restart = false): void {
    const { subject, entries } = this.list;
    for (const patch of [...patches, ...this.#covered]) {
      const gates = this.#gatesOf(patch);
      const firesEvents = patch === this.#patches.at(-1) && entries.length > 0;
      const isNeeded = gates.length || this.#patches.includes(patch);
      patch.configure(
        isNeeded ? { subject, entries: this.#entriesIn(patch), firesEvents, gates } : undefined,
        restart,
      );
    }
  }
}
