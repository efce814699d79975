import { contextOf } from '../chain/index.js';
import { shared, type Context, type Helper, type Subject } from '../index.js';
import {
  A_FUNCTION,
  apply,
  checkOptions,
  fail,
  isFunction,
  isObject,
  isString,
  markMaker,
  named,
  show,
  whenOver,
  type Fn,
  type Outcome,
} from '../util/index.js';
import { ERROR, inActiveContext, type Attributes, type Span, type Tracer } from './tracer.js';

export interface TracedOptions<Args = any[], Receiver = any> {
  /** The span's name. The default is like `Users.find`. */
  name?: ((args: Args, context: Context<Receiver>) => string) | undefined;
  /** More attributes for the span. Arguments are never recorded unless this does it. */
  attributes?: ((args: Args, context: Context<Receiver>) => Attributes) | undefined;
}

/** Tracing only observes: what an option or a span processor throws is logged, and spoils no call. */
function observe<T>(run: () => T, what: string, { name }: Subject): T | undefined {
  try {
    return run();
  } catch (error) {
    console.error(`decorator-registry: ${what} of ${name} threw`, error);
    return undefined;
  }
}

function recordFailure(span: Span, error: unknown): void {
  const isError = isObject(error) && 'message' in error && isString(error.message);
  const exception = isError ? (error as Error) : isString(error) ? error : show(error);
  span.setStatus({ code: ERROR, message: isString(exception) ? exception : exception.message });
  span.recordException(exception);
}

function end(span: Span, outcome: Outcome, subject: Subject): void {
  if (!outcome.ok) observe(() => recordFailure(span, outcome.error), 'recording the failure', subject);
  observe(() => span.end(), 'ending the span', subject);
}

/**
 * Puts an OpenTelemetry span around each call. It is active inside the method, and ends when the call is really
 * over: at its return, when its promise settles, or when its generator finishes.
 *
 * @example
 * decorator(methodsOf([Users, Orders])).set(traced(trace.getTracer('shop'))).install();
 */
export function traced<Args = any[], Receiver = any>(
  tracer: Tracer,
  options?: TracedOptions<Args, Receiver>,
): Helper<Args, any, Receiver>;
export function traced(tracer: Tracer, options: TracedOptions = {}): unknown {
  if (!isFunction(tracer?.startActiveSpan)) {
    fail(
      'INVALID_ARGUMENT',
      'traced()',
      `expected a tracer, got ${show(tracer)}. Pass trace.getTracer('name').`,
    );
  }
  checkOptions('traced()', options, { name: A_FUNCTION, attributes: A_FUNCTION });
  const { name: nameOf, attributes: attributesOf } = options;

  function factory(next: Fn, subject: Subject): Fn {
    const ask = <T>(
      option: ((args: unknown[], context: Context) => T) | undefined,
      receiver: unknown,
      args: unknown[],
    ): T | undefined =>
      option && observe(() => option([...args], contextOf(subject, receiver)), 'a traced() option', subject);

    return named('traced', function (this: unknown, ...args: unknown[]): unknown {
      const name = ask(nameOf, this, args);
      const attributes = { 'code.function.name': subject.name, ...ask(attributesOf, this, args) };

      return tracer.startActiveSpan(isString(name) ? name : subject.name, { attributes }, (span) => {
        let result: unknown;
        try {
          result = apply(next, this, args);
        } catch (error) {
          end(span, { ok: false, error }, subject);
          throw error;
        }
        return whenOver(result, (outcome) => end(span, outcome, subject), inActiveContext());
      });
    });
  }
  return shared(named('traced', factory));
}
markMaker(traced);
