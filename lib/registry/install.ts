import { findProperty, isFunction, type Fn } from '../util/reflect.js';
import { fail } from './errors.js';
import { createPatch, lookUp, parentOf } from './patch.js';
import { state, type Patch, type Target } from './state.js';
import { ownProperty, update, type Property } from './targets.js';

/** The patch that a function is, if it is one and has nothing more to do. */
function idlePatch(fn: Fn | undefined): Patch | undefined {
  const patch = state.patches.get(fn!);
  return patch?.target ? undefined : patch;
}

/** Takes idle patches off the property, as far as no foreign wrapper covers them. */
function tidy(target: Target): void {
  const { holder, key, part } = target;
  const property = ownProperty(target) ?? {};
  const patch = idlePatch(property[part]);
  if (!patch) return;

  if (!patch.inherited) {
    if (Reflect.defineProperty(holder, key, { [part]: patch.below })) tidy(target);
  } else if ([property.get, property.set].every((fn) => !fn || idlePatch(fn)?.inherited)) {
    Reflect.deleteProperty(holder, key);
  }
}

/** Puts a new patch into the target's property. */
export function patchProperty(target: Target): Patch {
  const { holder, key, part } = target;
  tidy(target);
  const own = ownProperty(target);
  const property: Property = own ?? { ...findProperty(holder, key), configurable: true };
  const original = property[part];

  if (!own) {
    // The new property hides the inherited one, so each of its functions has to forward.
    for (const half of ['value', 'get', 'set'] as const) {
      const fn = property[half];
      if (fn) property[half] = createPatch(fn, lookUp({ holder, key, part: half }, parentOf(holder))).fn;
    }
  }
  if (isFunction(original)) {
    const patch = idlePatch(property[part]) ?? createPatch(original);
    if (Reflect.defineProperty(holder, key, { ...property, [part]: patch.fn })) return patch;
  }
  const problem =
    'the property is frozen, locked or gone. Install before freezing, or use decorate() or wrap().';
  return fail('NOT_INSTALLABLE', target.subject.name, problem);
}

/** Returns whether anything changed. */
export function install(target: Target): boolean {
  const patch = target.patches.at(-1);
  if (patch) {
    const current = ownProperty(target)?.[target.part];
    // Anything else in the property is the patch, or is taken to be a foreign wrapper around it.
    if (current && current !== patch.below) return false;
  }
  update(target, target.entries, [patchProperty(target)]);
  return true;
}

/** Returns whether anything changed. */
export function uninstall(target: Target): boolean {
  const changed = target.patches.length > 0;
  if (changed) update(target, target.entries, []);
  tidy(target);
  return changed;
}
