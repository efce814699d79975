import { obtain } from '../../util/index.js';

const namesByPrototype = new WeakMap<object, string>();

/** Whether a class is the runtime's own. */
export const isBuiltIn = (type: Function): boolean =>
  type === globalThis.Buffer || /{\s*\[native code]\s*}\s*$/.test(Function.prototype.toString.call(type));

/** The name of the built-in class that a value directly belongs to, in any realm; else `''`. */
export function builtInOf(value: object): string {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Object.prototype) return 'Object';
  if (prototype === Array.prototype) return 'Array';
  if (!prototype) return 'Null';
  return obtain(namesByPrototype, prototype, () => {
    const { constructor } = prototype;
    return constructor?.prototype === prototype && isBuiltIn(constructor) ? constructor.name : '';
  });
}

/** Whether this is an array without holes or extra properties. */
export function isDense(value: object): value is unknown[] {
  if (!Array.isArray(value)) return false;
  const { length } = value;
  if (length <= 100_000) {
    const keys = Reflect.ownKeys(value);
    return keys.length === length + 1 && keys[length] === 'length';
  }
  // Listing the keys makes a string of every index, which takes thirty times as long as this.
  if (Object.values(value).length !== length || Object.getOwnPropertySymbols(value).length) return false;
  for (let i = 0; i < length; i++) if (!(i in value)) return false;
  return true;
}

/** An object's own names, sorted. The usual few go by insertion, since `sort()` takes longer to start. */
export function sortedNamesOf(object: object): string[] {
  const names = Object.getOwnPropertyNames(object);
  if (names.length > 12) return names.sort();
  for (let i = 1; i < names.length; i++) {
    const name = names[i]!;
    let at = i;
    for (; at > 0 && names[at - 1]! > name; at--) names[at] = names[at - 1]!;
    names[at] = name;
  }
  return names;
}

/** The bytes that a typed array or a `DataView` shows, without a copy. */
export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  view.byteLength ? new Uint8Array(view.buffer, view.byteOffset, view.byteLength) : new Uint8Array();
