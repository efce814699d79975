import { apply, lineage, withFlag, type Fn } from '../util/index.js';

/** The objects whose methods the library itself may call on its way through a chain. */
const BUILT_INS = new Set<unknown>([
  ...[
    Object,
    Function,
    Array,
    String,
    Symbol,
    RegExp,
    Map,
    Set,
    WeakMap,
    globalThis.WeakRef,
    Promise,
  ].flatMap((type) => [type, type?.prototype]),
  ...[Reflect, globalThis.performance, [].values(), new Set().values()].flatMap(lineage),
]);

export const isBuiltIn = (holder: object): boolean => BUILT_INS.has(holder);

/**
 * For a decorated built-in. A call that is made on the way through its own chain, by the library or a
 * decorator, would never end. So it goes straight to the method. Calls that the method makes are decorated.
 */
export function breakRecursion(call: Fn, method: Fn): [call: Fn, method: Fn] {
  const isInChain = { value: false };
  const enter = withFlag(isInChain, true, call);
  const { builtIn } = {
    builtIn(this: unknown, ...args: unknown[]): unknown {
      return apply(isInChain.value ? method : enter, this, args);
    },
  };
  return [builtIn, withFlag(isInChain, false, method)];
}
