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

/** An option only describes a call, so what it throws is logged and spoils neither the call nor its span. */
function describe<T>(
  option: ((args: unknown[], context: Context) => T) | undefined,
  args: unknown[],
  context: Context,
): T | undefined {
  try {
    return option?.([...args], context);
  } catch (error) {
    console.error(`decorator-registry: a traced() option of ${context.name} threw`, error);
    return undefined;
  }
}

function end(span: Span, outcome: Outcome): void {
  if (!outcome.ok) {
    const { error } = outcome;
    const isError = isObject(error) && 'message' in error && isString(error.message);
    const exception = isError ? (error as Error) : isString(error) ? error : show(error);
    span.recordException(exception);
    span.setStatus({ code: ERROR, message: isString(exception) ? exception : exception.message });
  }
  span.end();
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
    return function inSpan(this: unknown, ...args: unknown[]): unknown {
      const context = { ...subject, instance: this };
      const name = describe(nameOf, args, context) ?? subject.name;
      const attributes = { 'code.function.name': subject.name, ...describe(attributesOf, args, context) };

      return tracer.startActiveSpan(name, { attributes }, (span) => {
        let result: unknown;
        try {
          result = apply(next, this, args);
        } catch (error) {
          end(span, { ok: false, error });
          throw error;
        }
        return whenOver(result, (outcome) => end(span, outcome), inActiveContext());
      });
    };
  }
  return shared(named('traced', factory));
}
markMaker(traced);
