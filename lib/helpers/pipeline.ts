// Neighbouring `before`, `mapResult` and `after` hooks run from one wrapper, with one context.
// Nested, each would cost a stack frame, an array and a context. What they see is the same either way.

import { contextOf, type Context } from '../chain/index.js';
import type { Subject } from '../target/index.js';
import { apply, isPromise, isThenable, named, refuseCall, thenWithExtras, type Fn } from '../util/index.js';

/** A `before` hook, with the wrapper that is inside it. */
interface Ahead {
  readonly hook: Fn;
  readonly next: Fn;
}

/** A `mapResult` or an `after` hook. */
interface Behind {
  readonly hook: Fn;
  readonly mapsResult: boolean;
  /** Then it gets a copy, since what it writes to the array is not for the hooks outside it to see. */
  readonly takesArgs: boolean;
}

/** What one wrapper runs, in this order. */
interface Pipeline {
  readonly ahead: readonly Ahead[];
  readonly method: Fn;
  readonly behind: readonly Behind[];
  /** Whether the hooks behind stand outside those ahead. They all do, or none does. */
  readonly isBehindOutside: boolean;
  readonly subject: Subject;
}

const pipelines = new WeakMap<Fn, Pipeline>();

function runBehind(
  behind: readonly Behind[],
  from: number,
  result: unknown,
  args: unknown[],
  context: Context<unknown>,
): unknown {
  for (let i = from; i < behind.length; i++) {
    const { hook, mapsResult, takesArgs } = behind[i]!;
    if (mapsResult ? isThenable(result) : isPromise(result)) return resume(behind, i, result, args, context);
    const outcome: unknown = hook(result, takesArgs ? args.slice() : args, context);
    if (mapsResult) result = outcome;
    else if (isPromise(outcome)) result = afterwards(outcome, result);
  }
  return result;
}

// These two are apart so that the loop above holds no closure, which would make each of its turns allocate.

const afterwards = (outcome: Promise<unknown>, result: unknown): unknown => outcome.then(() => result);

/** Observers leave a promise its extras. A mapped result is another value, to which they do not belong. */
function resume(
  behind: readonly Behind[],
  at: number,
  result: unknown,
  args: unknown[],
  context: Context<unknown>,
): unknown {
  const proceed = (value: unknown): unknown => runBehind(behind, at, value, args, context);
  return behind.findLastIndex((each) => each.mapsResult) < at
    ? thenWithExtras(result as Promise<unknown>, proceed)
    : Promise.resolve(result).then(proceed);
}

const callWhenSettled = (outcome: Promise<unknown>, next: Fn, receiver: unknown, args: unknown[]): unknown =>
  outcome.then(() => apply(next, receiver, args));

function wrapperFor({ ahead, method, behind, isBehindOutside, subject }: Pipeline): Fn {
  return function (this: unknown, ...args: unknown[]): unknown {
    const context = contextOf(subject, this);
    // A `before` hook may write to its array, which the hooks outside it must not see.
    const passed = isBehindOutside ? args.slice() : args;
    for (let i = 0; i < ahead.length; i++) {
      const { hook, next } = ahead[i]!;
      let outcome: unknown;
      try {
        outcome = hook(passed, context);
      } catch (error) {
        return refuseCall(error, subject, this);
      }
      if (!isPromise(outcome)) continue;
      const result = callWhenSettled(outcome, next, this, passed);
      return isBehindOutside ? runBehind(behind, 0, result, args, context) : result;
    }
    return runBehind(behind, 0, apply(method, this, passed), args, context);
  };
}

function wrapperOf(pipeline: Pipeline): Fn {
  const ahead = pipeline.ahead.map(() => 'before');
  const behind = pipeline.behind.map(({ mapsResult }) => (mapsResult ? 'mapResult' : 'after'));
  const wrapper = named([...new Set([...ahead, ...behind])].join('+'), wrapperFor(pipeline));
  pipelines.set(wrapper, pipeline);
  return wrapper;
}

/** The pipeline that `next` runs, if a hook can join it. Otherwise an empty one around `next`. */
function pipelineIn(next: Fn, subject: Subject, canJoin: (inner: Pipeline) => boolean): Pipeline {
  const inner = pipelines.get(next);
  if (inner?.subject === subject && canJoin(inner)) return inner;
  return { ahead: [], method: next, behind: [], isBehindOutside: false, subject };
}

/** A wrapper that runs `hook`, and then `next`. */
export function withHookAhead(hook: Fn, next: Fn, subject: Subject): Fn {
  const inner = pipelineIn(next, subject, ({ isBehindOutside }) => !isBehindOutside);
  return wrapperOf({ ...inner, ahead: [{ hook, next }, ...inner.ahead] });
}

/** A wrapper that runs `next`, and then the hook. */
export function withHookBehind(hook: Fn, mapsResult: boolean, next: Fn, subject: Subject): Fn {
  const added: Behind = { hook, mapsResult, takesArgs: hook.length !== 1 };
  const inner = pipelineIn(
    next,
    subject,
    (each) => each.isBehindOutside || !each.ahead.length || !each.behind.length,
  );
  return wrapperOf({ ...inner, behind: [...inner.behind, added], isBehindOutside: inner.ahead.length > 0 });
}
