// Node's own modules. Their named imports are copies of what the default export holds.

import { read, type Key } from '../util/index.js';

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

/** The default export that has this function, if this is the namespace of one of Node's own modules. */
export function nodeModuleBehind(namespace: object, key: Key): object | undefined {
  try {
    const whole = read(namespace, 'default');
    return isNodeModule(whole) && read(whole, key) === read(namespace, key) ? (whole as object) : undefined;
  } catch {
    return undefined; // In an import cycle, a default export may not be there yet.
  }
}
