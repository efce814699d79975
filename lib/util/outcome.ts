import { thenWithExtras } from './extras.js';
import { isPromise } from './promises.js';
import { apply, isGenerator, read, type Fn } from './reflect.js';

/** How a call ended. */
export type Outcome<Result = unknown> = { ok: true; result: Result } | { ok: false; error: unknown };

/** Runs one step of a generator's body, as a tracer needs to: with its span active. */
export type RunStep = (step: () => unknown) => unknown;

/** The generator stays the very same object, and gets methods of its own that notice its end. */
function followGenerator(generator: object, end: (outcome: Outcome) => void, runStep?: RunStep): boolean {
  let isOver = false;
  function endOnce(outcome: Outcome): void {
    if (isOver) return;
    isOver = true;
    end(outcome);
  }
  function stepped(step: IteratorResult<unknown>): unknown {
    if (step.done) endOnce({ ok: true, result: step.value });
    return step;
  }
  function failed(error: unknown): never {
    endOnce({ ok: false, error });
    throw error;
  }

  return ['next', 'return', 'throw'].every((key) => {
    const resume = read(generator, key) as Fn;
    function value(...args: unknown[]): unknown {
      const step = (): unknown => apply(resume, generator, args);
      let result: unknown;
      try {
        result = runStep ? runStep(step) : step();
      } catch (error) {
        failed(error);
      }
      return isPromise(result)
        ? result.then(stepped as Fn, failed)
        : stepped(result as IteratorResult<unknown>);
    }
    return Reflect.defineProperty(generator, key, { value, configurable: true, writable: true });
  });
}

/**
 * Calls `end` once, when the call that returned `result` is really over: its promise has settled, or its
 * generator has finished. Returns what to give the caller, which hides no unhandled rejection.
 */
export function whenOver(result: unknown, end: (outcome: Outcome) => void, runStep?: RunStep): unknown {
  function returned(value: unknown): unknown {
    end({ ok: true, result: value });
    return value;
  }
  function failed(error: unknown): never {
    end({ ok: false, error });
    throw error;
  }
  if (isPromise(result)) return thenWithExtras(result, returned, failed);
  return isGenerator(result) && followGenerator(result as object, end, runStep) ? result : returned(result);
}
