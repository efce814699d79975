import { methodOf, type Context } from '../chain/index.js';
import { answerCall, refuseCall } from '../target/index.js';
import { inThisFlow, isFunction, isPromise, isThenable, thenWithExtras, type Fn } from '../util/index.js';
import type { Hook } from './facade-hooks.js';

export type Log = (line: string) => void;

/** Is told that a hook or the method `ran`, `failed` or was `skipped`. */
type Note = (step: string, outcome: string) => void;

function logged(step: string, run: Fn, note: Note | undefined): Fn {
  if (!note) return run;
  function ran(result: unknown): unknown {
    note!(step, 'ran');
    return result;
  }
  function failed(error: unknown): never {
    note!(step, 'failed');
    throw error;
  }
  return (...args: unknown[]): unknown => {
    let result: unknown;
    try {
      result = run(...args);
    } catch (error) {
      failed(error);
    }
    return isPromise(result) ? thenWithExtras(result, ran, failed) : ran(result);
  };
}

/** The factory that runs one method's hooks, which are methods of `host`. */
export function hooksFactory(host: object, hooks: readonly Hook[], log: Log | undefined): Fn {
  const preNames = hooks.filter(({ stage }) => stage === 'pre').map(({ name }) => name);
  const postNames = hooks.filter(({ stage }) => stage === 'post').map(({ name }) => name);

  return (next: Fn, context: Context<unknown>): Fn => {
    const note: Note | undefined = log && ((step, outcome) => log(`${context.name}: ${step} ${outcome}`));
    const method = logged(String(context.key), next, note);
    const pre = preNames.map((name) =>
      logged(name, (args) => methodOf(host, name).call(host, args, context), note),
    );
    const post = postNames.map((name) =>
      logged(name, (args, result) => methodOf(host, name).call(host, args, result, context), note),
    );

    function runPre(index: number, args: unknown[]): unknown {
      if (index === pre.length) return method(...args);
      const outcome: unknown = pre[index]!(args);
      return isPromise(outcome)
        ? outcome.then(inThisFlow((late) => afterPre(index, args, late)))
        : afterPre(index, args, outcome);
    }

    /** A function from a pre hook answers in the method's place. */
    function afterPre(index: number, args: unknown[], outcome: unknown): unknown {
      if (!isFunction(outcome)) return runPre(index + 1, args);
      for (const step of [...preNames.slice(index + 1), String(context.key)]) note?.(step, 'skipped');
      return answerCall(outcome(...args), context, context.instance);
    }

    function runPost(index: number, args: unknown[], result: unknown): unknown {
      if (index === post.length) return result;
      if (isThenable(result))
        return Promise.resolve(result).then(inThisFlow((late) => runPost(index, args, late)));
      const outcome: unknown = post[index]!(args, result);
      if (isThenable(outcome))
        return Promise.resolve(outcome).then(inThisFlow((late) => afterPost(index, args, result, late)));
      return afterPost(index, args, result, outcome);
    }

    /** `undefined` from a post hook leaves the result as it is. */
    const afterPost = (index: number, args: unknown[], result: unknown, outcome: unknown): unknown =>
      runPost(index + 1, args, outcome === undefined ? result : outcome);

    return function facadeHooks(...args: unknown[]): unknown {
      try {
        return runPost(0, args, runPre(0, args));
      } catch (error) {
        return refuseCall(error, context, context.instance);
      }
    };
  };
}
