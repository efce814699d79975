// What `traced` needs of OpenTelemetry, by shape: the package imports none of it.

import { read, type RunStep } from '../util/index.js';

type Values<T> = T | (T | null | undefined)[];

export type Attributes = Record<string, Values<string> | Values<number> | Values<boolean> | undefined>;

export interface Span {
  recordException(exception: Error | string): unknown;
  setAttribute?(key: string, value: string): unknown;
  setStatus(status: { code: number; message?: string }): unknown;
  end(): unknown;
}

/** What `trace.getTracer()` returns. */
export interface Tracer {
  startActiveSpan(name: string, options: { attributes?: Attributes }, run: (span: Span) => unknown): unknown;
}

/** `SpanStatusCode.ERROR`. */
export const ERROR = 2;

interface ContextManager {
  active(): unknown;
  with(context: unknown, run: () => unknown): unknown;
}

/** Where every copy of `@opentelemetry/api` 1.x keeps what the application has registered. */
const API = Symbol.for('opentelemetry.js.api.1');

/** Makes the span that is active now active again later, which a tracer has no method for. */
export function inActiveContext(): RunStep | undefined {
  const manager = (read(globalThis, API) as { context?: ContextManager } | undefined)?.context;
  const context = manager?.active();
  return manager && ((step) => manager.with(context, step));
}
