// What each included module imports. It is built as one file without imports, so that a browser can load it as it is.

import { findSite } from '../install/index.js';
import { isNamespace, moduleSeam, processWide, type ExportTarget } from '../seams/index.js';
import { isFunction, named, obtain, read, type Fn, type Key } from '../util/index.js';
import { IncludedModule, type Binding } from './owner.js';

/** A module that has loaded. */
interface Loaded {
  readonly name: string;
  readonly bindings: readonly Binding[];
}

const { loaded, targeted, found } = processWide('included modules', {
  loaded: [] as Loaded[],
  /** Those in which a target has been named. */
  targeted: new Map<Loaded, IncludedModule>(),
  found: new WeakMap<object, Map<Key, readonly [Loaded, Binding] | undefined>>(),
});

/** Whether the namespace shows this very variable. An equal value may be a copy, so this tries another for a moment. */
function shows(namespace: object, key: Key, [, get, set]: Binding): boolean {
  const value = get();
  const probe = {};
  set(probe);
  try {
    return read(namespace, key) === probe;
  } finally {
    set(value);
  }
}

function search(namespace: object, key: Key): readonly [Loaded, Binding] | undefined {
  // What was set while the module was still loading is on the namespace, and must not be left behind.
  if (findSite({ holder: namespace, key, field: 'value' })?.entries.length) return undefined;
  const fn = read(namespace, key);
  for (const module of loaded) {
    const binding = module.bindings.find((each) => each[1]() === fn && shows(namespace, key, each));
    if (binding) return [module, binding];
  }
  return undefined;
}

function targetAt(namespace: object, key: Key): ExportTarget | undefined {
  const known = obtain(found, namespace, () => new Map());
  const [module, binding] = obtain(known, key, () => search(namespace, key)) ?? [];
  if (!module || !binding) return undefined;
  const included = obtain(targeted, module, () => new IncludedModule(module.name, module.bindings));
  return { holder: included.owner, key: included.keyOf(binding), field: 'value' };
}

function ownersOf(value: object): object[] {
  const functions = isNamespace(value) ? Object.values(value).filter(isFunction) : [value].filter(isFunction);
  return [...targeted.values()]
    .filter((included) => functions.some((fn) => included.declares(fn)))
    .map(({ owner }) => owner);
}

/** The last statement of an included module. `unnamed` is a default export that the rewrite had to give a name. */
export function register(name: string, bindings: readonly Binding[], unnamed?: Fn): void {
  if (unnamed && !Object.isFrozen(unnamed)) named('default', unnamed);
  loaded.push({ name, bindings });
  moduleSeam.current ??= { targetAt, ownersOf };
}
