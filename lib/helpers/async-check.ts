// A check runs before the method can show whether it returns a promise. So with a check that is async:
//
//   the method                        the call
//   is declared `async`               waits for the check
//   is a setter or a generator        throws
//   has returned a promise before     waits for the check
//   has returned only plain values    throws
//   has not returned yet              gives a promise, which rejects if the method returns a plain value

import { contextOf, type Context } from '../chain/index.js';
import { isAsyncCall, refuseCall, type Subject } from '../target/index.js';
import { apply, findProperty, inThisFlow, isThenable, read, type Fn } from '../util/index.js';

/** What the method's caller expects: a plain value, a promise, or we do not know which. */
export type Timing = 'sync' | 'async' | 'unknown';

/** What stands between a call and its method, as a guard or a schema does. */
export interface Check {
  /** Gives the arguments to go on with, or a promise of them. It refuses the call by throwing or rejecting. */
  run(
    args: unknown[],
    context: Context<unknown>,
    timingOf: (context: Context<unknown>) => Timing,
  ): unknown[] | Promise<unknown[]>;
  /** For an async check on a sync method, whose caller would take a promise for a truthy result. */
  asyncError(method: string): Error;
}

const isGeneratorFunction = (fn: unknown): boolean =>
  String(read(Object(fn), Symbol.toStringTag)).endsWith('GeneratorFunction');

/** What the method's declaration says. A plain method may or may not return a promise. */
function declaredTiming(context: Context<unknown>): Timing {
  const { instance, owner, key, kind } = context;
  if (kind === 'set') return 'sync';
  if (isAsyncCall(context, instance)) return 'async';
  if (key === 'call' && isGeneratorFunction(owner)) return 'sync';
  return isGeneratorFunction(findProperty(Object(instance), key)?.value) ? 'sync' : 'unknown';
}

/** A wrapper, for all receivers, that calls `next` once the check has passed. With a sync check the call stays sync. */
export function checkingFirst(check: Check, next: Fn, subject: Subject): Fn {
  let observed: Timing = 'unknown';
  let hasReturnedPromise = false;

  function timingOf(context: Context<unknown>): Timing {
    const declared = declaredTiming(context);
    return declared === 'unknown' ? observed : declared;
  }

  /** Learns from a result. `hasGuessed`: the caller was given a promise, though the method is not declared `async`. */
  function observe(result: unknown, hasGuessed: boolean): unknown {
    if (isThenable(result)) {
      hasReturnedPromise = true;
      if (hasGuessed) observed = 'async';
      else if (observed === 'sync') observed = 'unknown';
    } else if (!hasReturnedPromise) {
      observed = 'sync';
      if (hasGuessed) throw check.asyncError(subject.name);
    }
    return result;
  }

  function callAfter(pending: Promise<unknown[]>, context: Context<unknown>): Promise<unknown> {
    if (timingOf(context) === 'sync') {
      pending.then(undefined, () => {}); // No one waits for it now.
      throw check.asyncError(subject.name);
    }
    const hasGuessed = declaredTiming(context) === 'unknown';
    return pending.then(inThisFlow((args) => observe(apply(next, context.instance, args), hasGuessed)));
  }

  return function (this: unknown, ...args: unknown[]): unknown {
    const context = contextOf(subject, this);
    let passed: unknown[] | Promise<unknown[]>;
    try {
      passed = check.run(args, context, timingOf);
    } catch (error) {
      return refuseCall(error, subject, this);
    }
    return Array.isArray(passed) ? observe(apply(next, this, passed), false) : callAfter(passed, context);
  };
}
