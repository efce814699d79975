import type { INestApplication, Type } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { trace } from '@opentelemetry/api';
import { decorator, methodsOf } from 'decorator-registry';
import { traced } from 'decorator-registry/trace';

export function traceProviders(app: INestApplication, modules: Type[]) {
  const providers = app.get(DiscoveryService).getProviders({ include: modules });
  const classes = providers.flatMap(({ metatype, inject }) => (metatype && !inject ? [metatype] : []));
  return decorator(methodsOf(classes, { inherited: false }))
    .set(traced(trace.getTracer('accounts')), { priority: 1 })
    .install();
}
