import { methodOf } from '../registry/reference.js';
import type { Context } from '../types.js';
import { answer, isPromise, isThenable, refuse } from '../util/promises.js';
import { isFunction, type Fn } from '../util/reflect.js';
import type { Hook } from './facade-hooks.js';

export type Log = (line: string) => void;

/** Goes on with a value: at once, or when it has settled if it is a thenable. */
const andThen = (value: unknown, proceed: (value: unknown) => unknown): unknown =>
  isThenable(value) ? Promise.resolve(value).then(proceed) : proceed(value);

/** The factory that runs one method's hooks, which are methods of `host`. */
export function hooksFactory(host: object, hooks: readonly Hook[], log: Log | undefined): Fn {
  const pre = hooks.filter(({ stage }) => stage === 'pre');
  const post = hooks.filter(({ stage }) => stage === 'post');

  return (next: Fn, context: Context<unknown>): Fn => {
    const methodName = String(context.key);
    const note = (step: string, outcome: string): void => log?.(`${context.name}: ${step} ${outcome}`);

    function logged(step: string, run: () => unknown): unknown {
      if (!log) return run();
      function ran(result: unknown): unknown {
        note(step, 'ran');
        return result;
      }
      function failed(error: unknown): never {
        note(step, 'failed');
        throw error;
      }
      let result: unknown;
      try {
        result = run();
      } catch (error) {
        failed(error);
      }
      return isPromise(result) ? result.then(ran, failed) : ran(result);
    }

    const runHook = ({ name }: Hook, ...args: unknown[]): unknown =>
      logged(name, () => methodOf(host, name).call(host, ...args, context));

    function runPre(index: number, args: unknown[]): unknown {
      const hook = pre[index];
      if (!hook) return logged(methodName, () => next(...args));

      function proceed(outcome: unknown): unknown {
        if (!isFunction(outcome)) return runPre(index + 1, args);
        for (const { name } of pre.slice(index + 1)) note(name, 'skipped');
        note(methodName, 'skipped');
        return answer(outcome(...args), context.instance, context.key);
      }
      const outcome = runHook(hook, args);
      return isPromise(outcome) ? outcome.then(proceed) : proceed(outcome);
    }

    function runPost(index: number, args: unknown[], pending: unknown): unknown {
      const hook = post[index];
      if (!hook) return pending;
      return andThen(pending, (result) =>
        andThen(runHook(hook, args, result), (outcome) =>
          runPost(index + 1, args, outcome === undefined ? result : outcome),
        ),
      );
    }

    return (...args: unknown[]): unknown => {
      try {
        return runPost(0, args, runPre(0, args));
      } catch (error) {
        return refuse(error, context.instance, context.key);
      }
    };
  };
}
