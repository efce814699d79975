// `through(repo, audit).find(7)` asks for the same view at every call, and making one costs more than the call.
// Such a view has no state, so a kept one serves as well.

import { realObject } from '../seams/index.js';
import { isClass, isFunction, isObject, isString, obtain } from '../util/index.js';

/** A tree, whose paths are an object followed by its middleware. It keeps neither alive. */
interface Branch {
  view?: object;
  byObject?: WeakMap<object, Branch>;
  byAlias?: Map<string, Branch>;
}

const roots = new WeakMap<object, Branch>();

/** Keeping a view is wasted on middleware that is new each time. So one in this many is kept, which finds the busy ones. */
const VIEWS_PER_PICK = 100;
/** An alias may have parameters that differ from call to call. */
const MAX_ALIASES = 32;
let made = 0;

export function findView(object: object, middleware: readonly unknown[]): object | undefined {
  let branch = roots.get(object);
  for (let i = 0; branch && i < middleware.length; i++) {
    const each = middleware[i];
    branch = isString(each) ? branch.byAlias?.get(each) : branch.byObject?.get(each as object);
  }
  return branch?.view;
}

export function offerView(object: object, middleware: readonly unknown[], view: object): void {
  // A reference is an array, which may be changed. A function may gain methods, and a view may come to show another object.
  if (
    ++made % VIEWS_PER_PICK ||
    middleware.some(Array.isArray) ||
    (isFunction(object) && !isClass(object)) ||
    realObject(object) !== object
  )
    return;
  let branch = obtain(roots, object, () => ({}));
  for (const each of middleware) {
    if (isObject(each)) branch = obtain((branch.byObject ??= new WeakMap()), each, () => ({}));
    else if (branch.byAlias?.size === MAX_ALIASES) return;
    else branch = obtain((branch.byAlias ??= new Map()), each, () => ({}));
  }
  branch.view = view;
}
