import { findProperty, isClass, isFunction, nameOf, read, type Key } from '../util/index.js';
import { processWide } from './global.js';
import { nodeModuleBehind } from './node.js';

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
  // Of a CommonJS module, esbuild's imitation has a plain `default`, and its prototype, which may be a function's.
  if (isFunction(object) || !/^(Object|Function)$/.test(nameOf(object))) return false;
  const keys = Object.keys(object).filter((key) => key !== 'default');
  return (
    '__esModule' in object ||
    (keys.length > 0 && keys.every((key) => isFixedGetter(findProperty(object, key))))
  );
}

/** The target that `[owner, key]` names, if that is a namespace and one of its functions. */
export function exportAt(owner: object, key: Key): ExportTarget | undefined {
  // Freezing fixes the getters of any object literal. A namespace that is closed has no prototype.
  const mayBeNamespace = Object.isExtensible(owner) || !Object.getPrototypeOf(owner);
  const fn = mayBeNamespace && Object.hasOwn(owner, key) && isNamespace(owner) && read(owner, key);
  if (!isFunction(fn) || isClass(fn)) return undefined;
  const holder = nodeModuleBehind(owner, key) ?? owner;
  return moduleSeam.current?.targetAt(owner, key) ?? { holder, key, field: 'value' };
}
