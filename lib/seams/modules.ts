import { findProperty, isClass, isFunction, nameOf, processWide, read, type Key } from '../util/index.js';

/** The target that an exported function is. */
export interface ExportTarget {
  readonly holder: object;
  readonly key: Key;
  readonly field: 'value';
}

/** What the rest of the library has to know of the modules that are included. Each has an owner that stands for it. */
export interface ModuleSeam {
  /** The target on its module's owner, if this export is declared in an included module. */
  targetAt(namespace: object, key: Key): ExportTarget | undefined;
  /** The owners of the modules that declare this function, or a function of this namespace. */
  ownersOf(value: object): object[];
}

/** Empty until an included module has loaded. */
export const moduleSeam: { current?: ModuleSeam } = processWide('modules', {});

const isFixedGetter = (property?: PropertyDescriptor): unknown => property?.get && !property.configurable;

/** Whether this is what `import * as` gives: natively, or as Vite, Vitest, webpack or esbuild imitate it. */
export function isNamespace(object: object): boolean {
  if (findProperty(object, Symbol.toStringTag)?.value === 'Module') return true;
  if (isFunction(object) || nameOf(object) !== 'Object') return false;
  const keys = Object.keys(object);
  return (
    '__esModule' in object ||
    (keys.length > 0 && keys.every((key) => isFixedGetter(findProperty(object, key))))
  );
}

/** Node's `process`, whose list has an item such as 'NativeModule os' for each of its modules that is loaded. */
interface Node {
  moduleLoadList?: string[];
  getBuiltinModule?(name: string): any;
}

const node = globalThis.process as Node | undefined;
let nodeModules: unknown[] = [];

/** Whether this is the default export of one of Node's own modules. Asking for others would load them, and some warn. */
function isNodeModule(value: unknown): boolean {
  const loaded = node?.moduleLoadList ?? [];
  if (nodeModules.length < loaded.length)
    nodeModules = loaded.map((item) => node!.getBuiltinModule?.(item.replace('NativeModule ', 'node:')));
  return !!value && nodeModules.includes(value);
}

/** Lets named imports follow a change to one of Node's own modules. That publishes other libraries' patches too. */
export function syncNamedImports(holder: object): void {
  if (isNodeModule(holder)) node!.getBuiltinModule!('module').syncBuiltinESMExports();
}

/** The target that `[owner, key]` names, if that is a namespace and one of its functions. */
export function exportAt(owner: object, key: Key): ExportTarget | undefined {
  const fn = isNamespace(owner) && read(owner, key);
  if (!isFunction(fn) || isClass(fn)) return undefined;
  let holder = owner;
  try {
    const whole = read(owner, 'default') as object;
    if (whole !== fn && isNodeModule(whole)) holder = whole;
  } catch {
    // In an import cycle, the default export may not be there yet.
  }
  return moduleSeam.current?.targetAt(owner, key) ?? { holder, key, field: 'value' };
}
