import { contextOf, markMaker } from '../chain/index.js';
import { A_FUNCTION, checkOptions, fail } from '../errors/index.js';
import { shared, type Context, type Helper, type Subject } from '../index.js';
import {
  apply,
  isFunction,
  isObject,
  isString,
  named,
  nameOf,
  read,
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

const report = (error: unknown, what: string, { name }: Subject): void =>
  console.error(`decorator-registry: ${what} of ${name} threw`, error);

/** Tracing only observes: what an option, a sampler or a span processor throws is logged, and spoils no call. */
function observe<T>(run: () => T, what: string, subject: Subject): T | undefined {
  try {
    return run();
  } catch (error) {
    report(error, what, subject);
    return undefined;
  }
}

/** OpenTelemetry's `error.type`: the class of what was thrown, or `_OTHER` for what has none. */
function typeOf(error: unknown): string {
  const name = read(Object(error), 'name');
  if (!isString(name) || !name) return '_OTHER';
  // A subclass of `Error` that sets no `name` inherits that one.
  return name === 'Error' ? nameOf(error as object) : name;
}

function recordFailure(span: Span, error: unknown): void {
  const isError = isObject(error) && 'message' in error && isString(error.message);
  const exception = isError ? (error as Error) : isString(error) ? error : show(error);
  span.setStatus({ code: ERROR, message: isString(exception) ? exception : exception.message });
  span.setAttribute?.('error.type', typeOf(error));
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
  const { name: spanNameOf, attributes: attributesOf } = options;
  // Copied while it is observed, since a getter among them may throw too.
  const moreAttributes: TracedOptions['attributes'] =
    attributesOf && ((...given) => ({ ...attributesOf(...given) }));

  function factory(next: Fn, subject: Subject): Fn {
    const ask = <T>(
      option: ((args: unknown[], context: Context) => T) | undefined,
      receiver: unknown,
      args: unknown[],
    ): T | undefined =>
      option && observe(() => option([...args], contextOf(subject, receiver)), 'a traced() option', subject);

    return named('traced', function (this: unknown, ...args: unknown[]): unknown {
      const name = ask(spanNameOf, this, args);
      const attributes = { 'code.function.name': subject.name, ...ask(moreAttributes, this, args) };

      let hasStarted = false;
      try {
        return tracer.startActiveSpan(isString(name) ? name : subject.name, { attributes }, (span) => {
          hasStarted = true;
          let result: unknown;
          try {
            result = apply(next, this, args);
          } catch (error) {
            end(span, { ok: false, error }, subject);
            throw error;
          }
          return whenOver(result, (outcome) => end(span, outcome, subject), inActiveContext());
        });
      } catch (error) {
        if (hasStarted) throw error;
        report(error, 'starting the span', subject);
      }
      return apply(next, this, args);
    });
  }
  return shared(named('traced', factory));
}
markMaker(traced);
