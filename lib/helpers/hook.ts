import { contextOf } from '../registry/chain.js';
import { fail } from '../registry/errors.js';
import { share } from '../registry/shared.js';
import type { Helper, Subject } from '../types.js';
import { refuse } from '../util/promises.js';
import { isFunction, named, type Fn } from '../util/reflect.js';
import { show } from '../util/text.js';

/** A shared decorator around a user's hook. The caller's signature says which methods it fits. */
export function helper(
  name: string,
  hook: unknown,
  factory: (next: Fn, subject: Subject) => Fn,
): Helper<any, any, any, never, any> {
  if (!isFunction(hook))
    fail('INVALID_DECORATOR', `${name}()`, `expected a hook, got ${show(hook)}. Pass a function.`);
  return share(named(name, factory as Fn));
}

/**
 * A wrapper that runs a hook ahead of the method, waits for what it returns if `mustWait` says so,
 * and leaves the rest to `proceed`.
 */
export function ahead(
  hook: Fn,
  subject: Subject,
  mustWait: (outcome: unknown) => outcome is PromiseLike<unknown>,
  proceed: (outcome: unknown, receiver: unknown, args: unknown[]) => unknown,
): Fn {
  return function (this: unknown, ...args: unknown[]): unknown {
    const context = contextOf(subject, this);
    let outcome: unknown;
    try {
      outcome = hook(args, context);
    } catch (error) {
      return refuse(error, this, subject.key);
    }
    if (!mustWait(outcome)) return proceed(outcome, this, args);
    return Promise.resolve(outcome).then((settled) => proceed(settled, this, args));
  };
}

export function checkArgs(args: unknown, { name }: Subject, source: string): unknown[] {
  if (Array.isArray(args)) return args;
  return fail(
    'INVALID_ARGUMENT',
    name,
    `expected an array of arguments from ${source}, got ${show(args)}. Put them in [ ].`,
  );
}
