import { contextOf, markMaker, type Context, type Observer } from '../chain/index.js';
import { fail } from '../errors/index.js';
import type { Subject } from '../target/index.js';
import {
  apply,
  inThisFlow,
  isFunction,
  isThenable,
  show,
  whenOver,
  type Fn,
  type Outcome,
} from '../util/index.js';
import { helper } from './hook.js';

/** Runs a hook that only observes. What it throws is logged, be it at once or later, and spoils no call. */
function observe(run: () => unknown, { name }: Subject): unknown {
  function log(error: unknown): void {
    console.error(`decorator-registry: a during() hook of ${name} threw`, error);
  }
  try {
    const value = run();
    return isThenable(value) ? Promise.resolve(value).then(undefined, log) : value;
  } catch (error) {
    log(error);
    return undefined;
  }
}

/** Calls the function that the first hook returned. An async first hook may give it only after the call is over. */
function finish(second: unknown, outcome: Outcome): unknown {
  if (isThenable(second)) return second.then(inThisFlow((late) => finish(late, outcome)));
  if (second === undefined || isFunction(second)) return second?.(outcome);
  return fail(
    'INVALID_DECORATOR',
    'during()',
    `the hook returned ${show(second)}. Return (outcome) => { ... }, or nothing.`,
  );
}

/**
 * Observes a whole call. The function that the hook returns runs once, when the call is really over: it has
 * returned or thrown, its promise has settled, or its generator has finished.
 *
 * @example
 * decorator([Reports, 'build']).set(during((args, { name }) => {
 *   const start = performance.now();
 *   return ({ ok }) => histogram.record(performance.now() - start, { name, ok });
 * }));
 */
export function during<Args = any[], Receiver = any, Result = any>(
  hook: (
    args: Args,
    context: Context<Receiver>,
  ) => ((outcome: Outcome<Result>) => unknown) | undefined | void,
): Observer<Args, Result, Receiver>;
export function during(hook: Fn): unknown {
  return helper(
    'during',
    hook,
    (next, subject) =>
      function (this: unknown, ...args: unknown[]): unknown {
        const second = observe(() => hook([...args], contextOf(subject, this)), subject);
        const end = (outcome: Outcome): void => void observe(() => finish(second, outcome), subject);
        let result: unknown;
        try {
          result = apply(next, this, args);
        } catch (error) {
          end({ ok: false, error });
          throw error;
        }
        return whenOver(result, end);
      },
  );
}
markMaker(during);
