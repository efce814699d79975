import { contextOf, isMaker, isMarked, markedDecorator, type Helper, type Marks } from '../chain/index.js';
import { fail } from '../errors/index.js';
import { refuseCall, type Subject } from '../target/index.js';
import { apply, inThisFlow, isFunction, isThenable, named, show, type Fn } from '../util/index.js';

/** A shared decorator around a user's hook. Its wrappers have its name, for stack traces. */
export function helper(
  name: string,
  hook: unknown,
  factory: (next: Fn, subject: Subject) => Fn,
  marks?: Marks,
): Helper<any, any, any, never, any> {
  if (!isFunction(hook)) {
    fail('INVALID_DECORATOR', `${name}()`, `expected a hook, got ${show(hook)}. Pass a function.`);
  }
  // Called as a hook, `validate(schema)` would return a wrapper and check nothing.
  if (isMarked(hook) || isMaker(hook)) {
    const problem = `expected a hook, got the decorator ${show(hook)}. Set it by itself, without ${name}().`;
    fail('INVALID_DECORATOR', `${name}()`, problem);
  }
  return markedDecorator(name, { madeFrom: hook.name, ...marks, isShared: true }, (next, subject) =>
    named(name, factory(next, subject)),
  );
}

/** What a hook's answer decides: what is called next, and with which arguments. */
interface Decision {
  nextFor(answer: unknown): Fn;
  argsFor(answer: unknown, args: unknown[]): unknown[];
}

/** A wrapper that asks a hook ahead of the method, and waits for the answer if it is a thenable. */
export const askingFirst = (hook: Fn, subject: Subject, { nextFor, argsFor }: Decision): Fn =>
  function (this: unknown, ...args: unknown[]): unknown {
    let answer: unknown;
    try {
      answer = hook(args, contextOf(subject, this));
      if (isThenable(answer)) {
        return Promise.resolve(answer).then(
          inThisFlow((late) => apply(nextFor(late), this, argsFor(late, args))),
        );
      }
      args = argsFor(answer, args);
    } catch (error) {
      return refuseCall(error, subject, this);
    }
    return apply(nextFor(answer), this, args);
  };

export function checkArgs(args: unknown, { name }: Subject, source: string): unknown[] {
  if (Array.isArray(args)) return args;
  const problem = `expected an array of arguments from ${source}, got ${show(args)}. Put them in [ ].`;
  return fail('INVALID_ARGUMENT', name, problem);
}
