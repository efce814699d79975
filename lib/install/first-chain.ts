import type { Fn } from '../util/index.js';

/**
 * A patch's first chain, which for most targets is the only one. V8 takes a field that was written just once for a
 * constant, and can then inline the whole chain into the caller. That makes helpers several times as fast.
 */
export interface FirstChain {
  call?: Fn | undefined;
}

/** Returns false if there has been a chain before. */
export function keepFirst(first: FirstChain, call: Fn): boolean {
  if ('call' in first) return false;
  // A prototype of its own gives it a shape of its own, so that `dropFirst` costs other patches nothing.
  Object.setPrototypeOf(first, {});
  first.call = call;
  return true;
}

export function dropFirst(first: FirstChain): void {
  if (first.call) first.call = undefined;
}
