import type { INestApplication, Type } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { trace } from '@opentelemetry/api';
import { decorator, methodsOf } from 'decorator-registry';
import { traced } from 'decorator-registry/trace';

export function traceProviders(app: INestApplication, modules: Type[]) {
  const providers = app.get(DiscoveryService).getProviders({ include: modules });
  const classes = providers
    .filter(({ inject, subtype }) => !inject && !subtype) // No factories, and no filters or interceptors.
    .flatMap(({ metatype }) => metatype ?? [])
    .filter((type) => !modules.some((module) => module === type));
  return decorator(methodsOf(classes, { inherited: false }))
    .set(traced(trace.getTracer('accounts')), { priority: 1 })
    .install();
}
