import { context, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { BasicTracerProvider, type ReadableSpan } from '@opentelemetry/sdk-trace-base';
import { decorator, methodsOf } from 'decorator-registry';
import { traced } from 'decorator-registry/trace';
import { Catalog, Orders } from './shop.js';

/** Puts a span around every method of the shop, and passes each to `onEnd`, as one would to an exporter. */
export function startTracing(onEnd: (span: ReadableSpan) => void): void {
  const processor = { onStart() {}, onEnd, async forceFlush() {}, async shutdown() {} };
  trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [processor] }));
  context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());

  decorator(methodsOf([Catalog, Orders]))
    .set(traced(trace.getTracer('shop')), { priority: 1 })
    .install();
}
