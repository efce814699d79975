import { composeFor } from '../registry/chain.js';
import { emit } from '../registry/emit.js';
import { patchProperty } from '../registry/install.js';
import { subjectOf } from '../registry/locate.js';
import { createPatch, disguise } from '../registry/patch.js';
import { state, type Entry, type Part, type Patch, type Target } from '../registry/state.js';
import { announce, infoOf, ownProperty, targetAt, update } from '../registry/targets.js';
import { obtain } from '../util/maps.js';
import { classOf, findMethod, isFunction, lineage, type Fn, type Key } from '../util/reflect.js';

/** One `@use(...)` on one member. */
export interface Declaration {
  /** Outermost first, as written. */
  readonly decorators: readonly Pick<Entry, 'decorator' | 'factory'>[];
  /** Decorators are applied from the bottom up, so a later turn is further out. */
  readonly turn: number;
}

const turnOf = (entry: Entry): number => entry.declared?.turn ?? Number.MAX_SAFE_INTEGER;

/** `set` plus `install`, through a patch that the caller puts in place. */
function register(target: Target, patch: Patch, { decorators, turn }: Declaration): void {
  const added = decorators.map(({ decorator, factory }): Entry => ({
    decorator,
    factory,
    name: factory.name || 'anonymous',
    priority: 0,
    declared: { patch, turn },
  }));
  // Declarations may arrive in any order, even after a `set`, so their turns say where they go.
  const entries = [...target.entries, ...added.reverse()].sort((a, b) => turnOf(a) - turnOf(b));
  const patches = new Set([
    ...entries.flatMap(({ declared }) => declared?.patch ?? []),
    ...target.patches,
    patch,
  ]);
  const isNew = !target.patches.length;
  update(target, entries, [...patches]);
  target.declared = true;

  for (const entry of added) emit('set', { target: target.subject, decorator: infoOf(entry) });
  if (isNew) emit('install', { target: target.subject });
}

/** The patch that `fn` is, if it is the target's. */
const patchIn = (target: Target, fn: unknown): Patch | undefined =>
  target.patches.find((patch) => patch.fn === fn);

/** Declares on a member whose holder is known, and returns what is to stand in its place. */
export function declareOn(holder: object, key: Key, part: Part, fn: Fn, declaration: Declaration): Fn {
  const target = targetAt({ holder, key, part });
  const patch = patchIn(target, fn) ?? createPatch(fn);
  register(target, patch, declaration);
  return patch.fn;
}

/** Declares on all of a class's own instance methods. */
export function declareOnClass({ prototype: holder }: Function, declaration: Declaration): void {
  for (const key of Reflect.ownKeys(holder)) {
    if (key === 'constructor' || !findMethod(holder, key)) continue;
    const target = targetAt(announce({ holder, key, part: 'value' }));
    register(target, patchIn(target, ownProperty(target)?.value) ?? patchProperty(target), declaration);
  }
}

/** Declares on a function-valued field of one instance. Like an arrow, the result needs no `this`. */
export function declareOnField(instance: object, key: Key, fn: Fn, declaration: Declaration): Fn {
  const target = targetAt({ holder: instance, key, part: 'value' });
  let patch = patchIn(target, fn);
  if (!patch) {
    patch = createPatch(fn);
    patch.fn = disguise(patch.fn.bind(instance), fn);
    state.patches.set(patch.fn, patch);
  }
  register(target, patch, declaration);
  return patch.fn;
}

/**
 * Standard syntax does not tell a decorator its class. So the declaration waits until the class is named in
 * `decorator()`, or a receiver turns up: at the first construction, or at once for a static.
 */
export function declareLater(
  context: ClassMemberDecoratorContext,
  part: Part,
  fn: Fn,
  declaration: Declaration,
): Fn {
  const { name: key, metadata, static: isStatic } = context;
  const patch = (state.waiting.has(fn) && state.patches.get(fn)) || createPatch(fn);
  const arrivals = obtain(state.waiting, patch.fn, () => []);
  let waiting = true;

  function arrive(holder: object): void {
    if (!waiting || isStatic !== isFunction(holder)) return;
    waiting = false;
    register(targetAt({ holder, key, part }), patch, declaration);
  }
  arrivals.push(arrive);
  if (metadata) obtain(state.waiting, metadata, () => []).push(arrive);

  /** Looks for the holder among a receiver's classes. `surely` says that it is one of them. */
  function search(receiver: unknown, surely: boolean): void {
    const places = lineage(isStatic ? Object(receiver) : Object.getPrototypeOf(Object(receiver)))
      .map((holder) => ({ holder, key, part }))
      .filter(ownProperty);
    places.forEach(announce);
    if (!waiting || !surely) return;
    // Another library's wrapper hides the patch, and there is no metadata: go by the source text.
    const source = String(patch.below);
    const place =
      places.find(({ holder }) => String(classOf(holder) ?? holder).includes(source)) ?? places[0];
    if (place) for (const each of arrivals) each(place.holder);
  }
  context.addInitializer(function () {
    if (waiting) search(this, true);
  });

  // A call may come first, on an object that no constructor made. It runs the decorators all the same.
  const inner = patch.run ?? fn;
  const factories = declaration.decorators.map(({ factory }) => factory);
  patch.run = function (this: unknown, ...args: unknown[]): unknown {
    search(this, false);
    if (!waiting) return Reflect.apply(patch.fn, this, args);
    return composeFor(this, inner, factories, subjectOf({ holder: Object(this), key, part }))(...args);
  };
  return patch.fn;
}
